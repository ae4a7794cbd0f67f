"""Trying a claim on the real thing: the computed wave, the terms of a series, or the coefficients of a recurrence.

`worlds` says what a trial is. The `waves` and a user's `odes` each build one for every derived equation. `evaluation`
finds the value of a claim there, in balls, and `outcomes` reaches a verdict from those values.
"""
