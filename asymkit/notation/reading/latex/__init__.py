"""Reading one formula of LaTeX.

    text → groups (groups.py) → tokens (flattening.py) → syntax tree (grammar.py and scripts.py)

The tokens follow the tables of commands.py and macros.py. letters.py finds the names, and output.py collects them all.
"""
