"""The Stokes wave, with no surface tension, and the series in B that starts from it."""
