"""What follows from the governing equations by algebra alone. Nothing here solves for a wave."""
