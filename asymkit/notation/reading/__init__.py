"""From typed text to SymPy. No text is ever evaluated.

    text → tokens (tokens.py) → syntax tree (syntax.py) → expression (parser.py, within the limits of sizes.py)

Only the first two steps know how the text is spelled. A reader for another notation needs only to make the same tree.
"""
