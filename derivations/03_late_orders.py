"""Section 5.1 and (5.9): the late terms diverge like a factorial over a power, with (5.4) for χ and Q."""

# %%
from textwrap import TextWrapper

import numpy as np
import sympy as sp

import asymkit

wrap = TextWrapper(width=110, subsequent_indent="    ").fill
derived = asymkit.derive(["late_order", "singulant", "amplitude"])
f, a, n, m = sp.symbols("f a n m")
q = sp.Function("q")
F = sp.Function("F")
Q = sp.Function("Q")(f)
chi = sp.Function("chi")(f)

# %% The equation at each order, (5.2)
# Expand the model's q̄ and F̄ in powers of B. The forcing is used up at O(B²). After that each qₙ′ is set by
# qₙ₋₁″, so a singularity of the Stokes wave is differentiated once more at every order, and the series diverges.
print("The model, order by order")
print(wrap(f"(5.2a): {derived['first_order']}"))
print(wrap(f"(5.2b): {derived['late_order']}"))

# %% The ansatz, (5.3)
# Differentiating a power again and again builds a factorial, so we try qₙ = Q Γ(m)/χ^m with m = n + γ.
# Divided by Γ(m)/χ^m, the equation is rational in m, and we can take its orders as m → ∞ one at a time.
# Fₙ grows more slowly than these terms do near the singularity. It is left out until script 07.
# By hand we work above the surface, where a = 1.
ansatz = {F(n): 0}
for back in (0, 1, 2):
    gamma_ratio = 1 / sp.ff(m - 1, back)  # Γ(m - back)/Γ(m)
    ansatz[q(n - back, f)] = Q * gamma_ratio * chi ** (back - m)
late_order = derived["late_order"].sympy().lhs.subs(a, 1)
substituted = late_order.subs(ansatz).doit()
scaled = sp.expand(substituted).subs(chi**m, 1)  # takes out the common factor χ^(-m)
numerator, denominator = sp.fraction(sp.together(scaled))
quotient = sp.quo(numerator, denominator, m)  # what the division leaves over is O(1/m)

# %% The singulant, (5.4a)
# The terms of order m are quadratic in χ′. The root χ′ = 0 belongs to the eigenvalue. The other gives the ripple,
# and χ must vanish at the branch point, since that is where the terms are singular.
roots = sp.solve(quotient.coeff(m, 1), chi.diff(f))
(chi_slope,) = [root for root in roots if root != 0]
print("\nThe singulant, from the largest terms of q[n] = Q*Gamma(n + gamma)/chi^(n + gamma)")
print("derived:", derived["singulant"])
print("by hand, for a = 1: chi' =", chi_slope)
print("(5.4a):", derived["singulant_solution"])

# %% The amplitude, (5.4b)
# The terms of order 1 are linear in Q and Q′. Their solution has a free constant Λ, and γ is free as well. Nothing
# here can fix either: that takes the inner problem of scripts 04 and 05.
transport = quotient.coeff(m, 0).subs(chi.diff(f), chi_slope).doit()
(amplitude_slope,) = sp.solve(transport, Q.diff(f), simplify=False, check=False)
difference = amplitude_slope - derived["amplitude"].sympy().rhs.subs(a, 1)
print("\nThe amplitude, from the next terms")
print("derived:", derived["amplitude"])
print("by hand, for a = 1, Q' differs from that by", sp.expand(difference))
print("(5.4b):", derived["amplitude_solution"])

# %% The branch point, (5.9)
# On the surface q₀ is real, so by (5.4a) only Im χ varies along it. Re χ is the integral from f* down to the crest,
# and it sets the size exp(-Re χ/B) of the ripples. asymkit finds both by continuing the Stokes wave up to f*.
found = asymkit.constants(["fstar_im", "re_chi", "gamma"], energy=0.4, digits=10)
print("\nThe branch point at energy 0.4")
print(f"by continuation: Im f* = {found.fstar_im}, Re chi = {found.re_chi}")

# A second route never leaves the surface. The Fourier coefficients of x′ + iy′ = exp(iθ)/q fall like a power of k
# times exp(-2πk Im f*), so their rate of decay tends to 2π Im f*, with corrections in powers of 1/k.
# The profile's points are not evenly spaced, so we fit the modes by least squares.
profile = asymkit.solve_stokes(energy=0.4).profile
tangent = np.exp(1j * profile.theta) / profile.q
wavenumbers = np.arange(80)  # the rest are below the rounding of doubles
harmonics = np.exp(-2j * np.pi * np.outer(profile.phi, wavenumbers))
coefficients = np.linalg.lstsq(harmonics, tangent)[0]
sizes = np.abs(coefficients[1:22])  # later ones keep too few digits to extrapolate
decay_rates = np.log(sizes[:-1] / sizes[1:])
height = asymkit.extrapolate(decay_rates / (2 * np.pi))
print(f"by the decay of Fourier modes: Im f* = {height.value} +/- {height.error}")

# %% The true terms
# At the crest χ is real, and (5.3) says that (n + γ) qₙ/qₙ₊₁ tends to it. We try that on the terms of the full
# nonlinear problem, which the model was built to imitate. The corrections are fractional powers of n, so it is slow.
terms = asymkit.series("full", 24, digits=8)
crest = terms.q_crest
print("\nThe computed terms of the full problem, at the crest")
print("   n  q[n]            (n + gamma)*q[n]/q[n+1], over Re chi")
for order in (2, 7, 12, 17, 22):
    estimate = (order + found.gamma) * crest[order] / crest[order + 1]
    print(f"  {order:2}  {crest[order]:<14.7e}  {float(estimate / found.re_chi):.4f}")

# A fit allows for those corrections. Once χ and γ are put in, it gives Λ too: a test for the matching in script 05.
print(f"A fit to {len(crest)} terms, with its estimated error, puts")
for name in ("chi", "Lambda"):
    low, high = terms.bounds[name]
    print(f"  {name} between {low} and {high}; the theory gives {terms.matched[name]:.6g}")

# %% Against the paper
print("\nThe paper's printed forms")
for claim in asymkit.verify(only=["5.2a", "5.2b", "5.4a", "5.4b", "5.9"]).claims:
    print(f"{claim.id}: {claim.verdict}")
for claim in asymkit.verify(only=["5.9 branch point", "5.9 singulant"]).claims:
    print(f"{claim.id}: {claim.verdict} (printed {claim.claim}, derived {claim.derived})")
