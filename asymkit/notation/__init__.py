"""Mathematics as people type and read it.

It is told a problem's names: a `Vocabulary` for reading, and `Spellings` for writing.
"""
