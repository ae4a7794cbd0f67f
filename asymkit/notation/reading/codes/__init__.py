"""Formulas as code for Mathematica, MATLAB or Python. Each is read into the same tree as plain text, and never run.

A language is recognised by marks that plain text cannot bear, so plain text keeps its meaning. Unlike plain text,
a language leaves nothing open: a/b c and a^b^c mean what they mean there.
"""
