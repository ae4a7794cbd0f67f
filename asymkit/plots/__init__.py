"""Plots of results. Nothing here computes mathematics."""
