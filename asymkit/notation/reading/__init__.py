"""From typed text to SymPy. No text is ever evaluated."""
