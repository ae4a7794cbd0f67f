"""Appendix B: the behaviour at the branch point, the inner equation (B.2) and its recurrence (B.4)."""

# %%
import sympy as sp

import asymkit

derived = asymkit.derive(["orders", "local", "inner", "recurrence"])
phi, t, p, c, K, gamma, z, n = sp.symbols("phi t p c K gamma z n")


def power_of_t(term: sp.Expr) -> sp.Expr:
    """The exponent s in a constant times t^s."""
    return sp.cancel(t * term.diff(t) / term)


# %% The Stokes wave at its branch point
# Put t = f - f* and try q₀ = c t^p, above the surface (a = 1). Ĥ is analytic there, so exp Ĥ is nearly a constant
# K, and (2.6b) gives exp(iθ₀) = K/q₀. Bernoulli's equation at B = 0 is then a sum of three powers of t.
speed = c * t**p
sine = (K / speed - speed / K) / (2 * sp.I)
bernoulli = derived["bernoulli0"].sympy().lhs.subs(phi, t)
bernoulli = bernoulli.subs(sp.sin(sp.Function("theta0")(t)), sine)
bernoulli = bernoulli.subs(sp.Function("q0")(t), speed).doit()
powers = sorted((power_of_t(term) for term in sp.expand(bernoulli).args), key=str)
print("The Stokes wave near its branch point, with t = f - a*fstar and q0 = c*t^p")
print("the powers of t in Bernoulli's equation:", powers)

# Two of them must be equal and the third higher, or nothing could cancel the largest term as t → 0.
for third in powers:
    first, second = [power for power in powers if power != third]
    (exponent,) = sp.solve(first - second, p)
    dominant = (third - first).subs(p, exponent) > 0
    outcome = "is smaller: a balance" if dominant else "is not smaller"
    print(f"  {first} = {second} gives p = {exponent}, where the third term {outcome}")
print("derived:", derived["exponent"])

# %% The later terms there, and γ, (5.5a)
# Each order is forced by the one before, and is more singular by t^(-5/4). So is (5.3), since χ ~ t^(5/4).
# Run back to n = 0, its power of t must be that of q₀. That fixes γ.
print("\nThe strongest singularity of each term")
for name in ("local_q0", "local_q1", "local_q2", "local_singulant", "local_amplitude"):
    print(derived[name])

speed_power = power_of_t(derived["local_q0"].sympy().rhs)
singulant_power = power_of_t(derived["local_singulant"].sympy().rhs)
amplitude_power = power_of_t(derived["local_amplitude"].sympy().rhs)
(gamma_by_hand,) = sp.solve(amplitude_power - gamma * singulant_power - speed_power, gamma)
print(f"Q/chi^gamma has the power of q0 if gamma = {gamma_by_hand}; derived: {derived['gamma']}")

# %% The inner equation, (B.1) and (B.2)
# Successive terms are in the ratio B/χ, so all are alike where χ = O(B), within B^(4/5) of f*. There we take
# z = χ/B as the variable, and measure q̄ by its first term B²q₂. B, c, F₀ and a all drop out of what is left:
# the inner problem is the same for every wave.
print("\nThe inner equation (a prime is d/dz)")
print("(B.1a):", derived["inner_variable"])
print("(B.1b):", derived["inner_scaling"])
print("(B.2):", derived["inner"])

# %% The recurrence, (B.3) and (B.4)
# Large z leads back to the outer region, so we want the series U = Σ q̂ₙ z⁻ⁿ. The left side of (B.2) takes one
# power of z to three. Only q̂ₙ, q̂ₙ₋₁ and q̂ₙ₋₂ can reach z^(-n-1), and there the right side is zero once n ≥ 1.
# Putting 1 for zⁿ takes out the common factor z⁻ⁿ.
q = sp.Function("q")
three_terms = sum(q(n - back) * z ** (back - n) for back in (0, 1, 2))
left_side = derived["inner"].sympy().lhs.subs(sp.Function("U")(z), three_terms).doit()
by_hand = sp.expand(left_side).subs(z**n, 1).coeff(z, -1)
recurrence = derived["recurrence"].sympy()
print("\nThe recurrence (q[n] is the coefficient of z^-n in U)")
print("(B.4):", derived["recurrence"])
print(
    "by hand, the coefficient of z^(-n-1) in (B.2) differs from that by",
    sp.expand(by_hand - (recurrence.lhs - recurrence.rhs)),
)

# %% Running it
# q̂ₙ belongs to B^(n+2). If it grows like Γ(n + 2 + γ), then q̂ₙ/q̂ₙ₋₁ - (n + 1) tends to γ: a second route to γ,
# in exact fractions.
(next_term,) = sp.solve(recurrence, q(n))
qhat = {-1: 0, 0: derived["qhat0"].sympy().rhs}
for index in range(1, 161):
    earlier = {q(n - 1): qhat[index - 1], q(n - 2): qhat[index - 2]}
    qhat[index] = next_term.xreplace(earlier).subs(n, index)
print(f"it starts {qhat[0]}, {qhat[1]}, {qhat[2]}, and q[n]/q[n-1] - (n + 1) tends to gamma:")
for index in (10, 20, 40, 80, 160):
    excess = qhat[index] / qhat[index - 1] - (index + 1)
    print(f"  n = {index:3}: {float(excess):.5f}")

# %% The full problem
# The paper takes this from earlier work, but it follows from (2.6) by the same scaling. Near f* the remainder is as
# large as q₀, so nothing may be linearised. This is where the model parts from the full problem.
full = asymkit.derive(["inner", "recurrence"], order="full")
print("\nThe inner problem of the full equations")
print("with", full["inner_scaling"])
print(full["inner"])
print("its series starts", ", ".join(str(full[f"qhat{index}"]) for index in range(4)))

# %% Against the paper
print("\nThe paper's printed forms")
for claim in asymkit.verify(only=["5.5a", "B q1", "B q2", "B.1a", "B.1b", "B.2", "B.4 start", "B.4"]).claims:
    print(f"{claim.id}: {claim.verdict}")
