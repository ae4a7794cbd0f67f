"""From SymPy to plain text, LaTeX and Python."""
