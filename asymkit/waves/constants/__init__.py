"""The constants of one Stokes wave: its branch point, χ, Λ, and the phase G of its ripples."""
