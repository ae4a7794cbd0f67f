"""Section 5.3: the Froude number's series diverges too (5.10), and that induces (5.11) in the solution."""

import asymkit

print(asymkit.derive("eigenvalue"))

# Δ is twice Re χ, for the model as for the full problem. With 60 terms or more, α and δ appear.
for problem in ("model", "full"):
    terms = asymkit.series(problem, 30, digits=8)
    print(f"{problem}: Delta = {terms.Delta} +- {terms.Delta_error}, 2 Re chi = {terms.matched['Delta']}")
