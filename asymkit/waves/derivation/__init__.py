"""The theory set out for a reader, step by step, as named equations."""
