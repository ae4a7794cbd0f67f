"""Reading one formula of LaTeX.

text → groups (groups.py) → tokens (flattening.py, by the tables of commands.py) → syntax tree (grammar.py)
"""
