"""From SymPy to the formats that a report can be written in.

A new format is one file here and one method of `Report`. A format for people, with sentences and tables, is a
subclass of `Writer`, as in markdown.py. A format for a program is a function of ordinary SymPy equations, as in
python.py. Either may use layout.py for the order of terms and factors, and `arranging` to gather them.
"""
