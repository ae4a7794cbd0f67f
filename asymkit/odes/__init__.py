"""A user's own singularly perturbed ODE, taken through the same steps as the water waves."""
