"""Numerical methods at any precision. Nothing here knows of water waves."""
