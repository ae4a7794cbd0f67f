"""Checking claims, the paper's or a user's, against what asymkit derives."""
