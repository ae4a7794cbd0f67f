"""Section 5.2: Stokes smoothing, and the periodic ripple (5.7) with its phase G (5.8)."""

import asymkit

print(asymkit.derive(["smoothing", "ripples"]))
print(asymkit.constants(["G0", "G1", "G"], bond=0.00133, digits=10))

# The formula beside the solutions. It is close for the model, and misses the nonlinear ripple by a factor
# that falls only like B^(2/5).
for problem in ("model", "full"):
    ripple = asymkit.ripples(problem, 0.00133, digits=4)
    print(f"{problem}: leading {ripple.leading}, corrected {ripple.corrected}, measured {ripple.measured}")
