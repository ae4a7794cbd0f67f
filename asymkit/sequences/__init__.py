"""Tools for any series: limits, fits of late terms, and Borel sums.

Each tool climbs ladders of approximations, and `plateaus` finds where they settle and with what error.

    extrapolation   limit_fits
    late_terms      singulants, from single_singulant, log_singulant and recurrences; then drift and revealed
    borel_plane     singulants, and pade
    borel           pade, conformal and laplace; levin
"""
