"""Parasitic capillary ripples on Stokes waves: the equations, their analysis and their solvers."""
