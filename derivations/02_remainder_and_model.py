"""Section 3 and Appendix A: the remainder equation (3.2), and the model (3.4) that is cut from it."""

import asymkit

print(asymkit.derive(["remainder", "model", "energy"]))

# One order on, only the forcing changes.
print(asymkit.derive("model", order=3)["model_forcing"])

# Section 4: the model is linear, so one banded solve gives it. The paper's program has another energy
# condition, which changes the eigenvalue much and the ripple little.
for condition in ("derived", "published"):
    solution = asymkit.solve_model(0.00133, energy_condition=condition, digits=8)
    print(f"{condition}: Fbar = {solution.Fbar}, qbar at the trough = {solution.qbar_trough}")
