"""The full problem: nonlinear gravity-capillary waves, and their branches."""
