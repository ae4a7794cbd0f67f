"""Symbolic steps of an exponential-asymptotic analysis. Nothing here knows of water waves."""
