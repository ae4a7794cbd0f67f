"""Tools for any series: extrapolation, fits of late terms, and Borel–Padé summation."""
