"""Section 5.3: the Froude number's series diverges too (5.10), and that induces (5.11) in the solution."""

# %%
from textwrap import TextWrapper

import mpmath
import sympy as sp

import asymkit

wrap = TextWrapper(width=110, subsequent_indent="    ").fill
derived = asymkit.derive(["late_order", "eigenvalue"])
f, n, m, delta, Delta = sp.symbols("f n m delta Delta")
q = sp.Function("q")
F = sp.Function("F")
Q = sp.Function("Q")(f)

# %% The eigenvalue diverges, (5.10)
# At each order the energy condition gives Fₙ from an integral of qₙ, so Fₙ inherits a factorial:
# Fₙ ~ δ Γ(n + α)/Δ^(n + α). The paper leaves the three constants open. We can read Δ from the computed terms, as
# the limit of n Fₙ/Fₙ₊₁, whatever α is. The model's terms have a part that alternates, so we step two at a time.
re_chi = asymkit.constants("re_chi", energy=0.4, digits=10).re_chi
model = asymkit.series("model", 20, energy=0.4, digits=8)
orders = (5, 9, 13, 17)

print("The model's F[n] at energy 0.4, against delta*Gamma(n + alpha)/Delta^(n + alpha)")
print("   n  F[n]           sqrt(n*(n + 1)*F[n]/F[n+2]) over Re chi, which tends to Delta/Re chi")
for order in orders:
    squared = order * (order + 1) * model.F[order] / model.F[order + 2]
    estimate = mpmath.sqrt(squared)
    print(f"  {order:2}  {model.F[order]:<13.7e}  {float(estimate / re_chi):.3f}")

# %% Δ is twice Re χ
# One might expect Δ = Re χ, the least value of |χ| on the surface. But the late terms oscillate along the surface,
# and nearly cancel in an integral. Its path can be pushed down as far as -f*, where χ has grown to 2 Re χ.
# That argument is heuristic, so we test it by a fit that does not know it. docs/series.md fits α and δ too, which
# takes 60 terms or more, and finds the same Δ in the full problem.
low, high = model.bounds["Delta"]
print(f"\nA fit to {len(model.F)} terms, with its estimated error, puts Delta between {low} and {high}")
print(f"2 Re chi = {float(2 * re_chi):.8f}")

# %% What it induces in qₙ
# Fₙ forces (5.2b), so qₙ gains a part that grows in the same way: Q Γ(m)/Δ^m, with m = n + α. Its singulant is a
# constant, the root χ′ = 0 that script 03 set aside. Differentiating it brings down no factor of m, so the terms in
# qₙ₋₁ and qₙ₋₂ are negligible. By hand, we divide (5.2b) by Γ(m)/Δ^m and let m → ∞.
ansatz = {F(n): delta}
for back in (0, 1, 2):
    gamma_ratio = 1 / sp.ff(m - 1, back)  # Γ(m - back)/Γ(m)
    ansatz[q(n - back, f)] = Q * gamma_ratio * Delta**back
scaled = derived["late_order"].sympy().lhs.subs(ansatz).doit()
by_hand = -scaled.subs(m, sp.oo)

induced = derived["induced"].sympy()
equation = induced.lhs - induced.rhs
print("\nThe part of q[n] that F[n] induces: Q*Gamma(n + alpha)/Delta^(n + alpha)")
print("derived:", derived["induced"])
print("by hand, the equation differs from that by", sp.expand(by_hand - equation))

# %% Its solution, (5.11)
# The equation is of first order, and an integrating factor solves it. That factor stands inside the integral and
# its reciprocal outside, so their exponents have opposite signs. We check by putting the solution back.
solution = derived["induced_solution"].sympy().rhs
residual = equation.subs(Q, solution).doit(integrals=False)
print("\nThe solution that vanishes at the crest")
print(wrap(f"(5.11): {derived['induced_solution']}"))
print("put back into the equation, it leaves", sp.expand(residual))

# %% Where it can be seen
# Of two factorials over powers, the one with the smaller singulant wins. At the crest χ = Re χ is half of Δ, so qₙ/Fₙ
# about doubles at each order. At the trough |χ| is far larger than Δ: the induced part is all that shows, and qₙ/Fₙ
# settles. (Its limit is not (5.11) alone, as docs/series.md explains: a homogeneous solution is added.)
print("\nq[n]/F[n] in the model: it grows at the crest, and settles at the trough")
print("   n  crest       trough")
for order in orders:
    at_crest = float(model.q_crest[order] / model.F[order])
    at_trough = float(model.q_trough[order] / model.F[order])
    print(f"  {order:2}  {at_crest:<10.0f}  {at_trough:.3f}")

# %% Against the paper
# The paper's equation for Q is right, but its solution has the same sign in both exponentials.
print("\nThe paper's printed forms")
for claim in asymkit.verify(only=["5.11 equation", "5.11"]).claims:
    print(f"{claim.id}: {claim.verdict}")
print("The paper's (5.11) has a minus sign in the inner exponential, where the solution has a plus sign.")
