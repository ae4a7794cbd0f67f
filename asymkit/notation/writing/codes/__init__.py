"""Equations as code for Mathematica and for MATLAB.

SymPy has printers for both, which are not used. They leave names as they are, so that E_hw is a pattern and the
energy E is 2.718; they hold derivatives, or refuse them; and they know nothing of how terms are arranged here.
"""
