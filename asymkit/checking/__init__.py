"""Checking claims, the paper's or a user's, against what asymkit derives.

`claims` reads them, and `verification` reaches a verdict on each. A claim is about a `subject`: the `waves`, or one
of a user's `odes`. A number goes to `numbers`. An equation goes to `compare`, which asks `identity` what algebra
shows, and then puts it to its `trials`. `relevance` says whether a true claim is strong enough, and `edits` how a false
one could be mended.
"""
