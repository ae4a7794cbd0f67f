"""Checking claims, the paper's or a user's, against what asymkit derives.

`claims` reads them, and `verification` reaches a verdict on each. A claim is about a `subject`: the `waves`, or one
of a user's `odes`. An equation goes to `compare`, and a number to `numbers`. Both rest on `normal_form`.
"""
