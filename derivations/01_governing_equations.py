"""Section 2: the equations of a steady gravity-capillary wave, and the Stokes wave that solves them at B = 0."""

import asymkit

# Only these three expressions are typed in.
equations = asymkit.Equations()
print("Bernoulli:", equations.bernoulli)
print("boundary integral:", equations.boundary_integral)
print("energy density:", equations.energy)

# Eliminating the elevation gives (2.1) and (2.3); expanding in B gives the O(1) and O(B) problems.
print(asymkit.derive(["governing", "orders"]))

# Their solutions at the paper's energy.
print(asymkit.constants(["F0", "F1", "steepness"], energy=0.4))
