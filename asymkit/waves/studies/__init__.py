"""What is done with the model or the full problem alike: sweeps, ripples, and the divergent series."""
