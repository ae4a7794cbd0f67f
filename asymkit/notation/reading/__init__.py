"""From typed text to SymPy. No text is ever evaluated.

    text → syntax tree (tree.py) → expression (parser.py and meaning/, within the limits of sizes.py)

formula.py tells the notation and chooses its reader. Plain text (tokens.py, words.py, syntax.py) and LaTeX (latex/)
share the rules of grammar.py. A reader for another notation needs only to make the same tree. What a name stands for
is in lexicon.py, from the problem's vocabulary.py and the author's names.py.
"""
