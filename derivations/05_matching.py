"""(B.5), (5.5) and (5.6): matching gives Λ, and the factor by which the model misses it."""

# %%
import sympy as sp

import asymkit

derived = asymkit.derive(["local", "recurrence", "matching"])
f, n, t, L, Lambda = sp.symbols("f n t L Lambda")
gamma = derived["gamma"].sympy().rhs
q = sp.Function("q")

# %% Two forms of the same term, (B.5) and (5.5b)
# The inner series, written in t = f - f*, gives the strongest singularity of every qₙ. The ansatz (5.3) gives qₙ
# everywhere, but only for large n. Both hold when t is small and n is large, and there they must agree.
# So if q̂ₙ₋₂ ~ L Γ(n + γ), the constant L of the inner series fixes Λ.
print("Matching, with t = f - a*fstar")
print("(B.5):", derived["outer_limit"])
print("against Q*Gamma(n + gamma)/chi^(n + gamma), where")
print(f"  {derived['local_amplitude']} and {derived['local_singulant']}")
print("with L for the limit of qhat[n-2]/Gamma(n + gamma):", derived["matching"])

# By hand: with that Λ, the ratio of the two forms must be 1, whatever n and t are. Powers of a product are split
# freely, which amounts to taking the same branch in both.
amplitude = derived["local_amplitude"].sympy().rhs
singulant = derived["local_singulant"].sympy().rhs
matched = derived["matching"].sympy().rhs.subs(sp.Symbol("gamma"), gamma)
from_outside = amplitude.subs(Lambda, matched) * sp.gamma(n + gamma) / singulant ** (n + gamma)
from_inside = derived["outer_limit"].sympy().rhs.subs(sp.Function("qhat")(n - 2, f), L * sp.gamma(n + gamma))
split = sp.expand(from_outside / from_inside, force=True)
print("the ratio of the two forms is then", sp.powsimp(sp.powdenest(split, force=True)))

# %% The limit L
# Run (B.4) in exact fractions, and divide by Γ(n + γ). The quotient approaches L only like 1/n, and at n = 150 it
# is still 0.2 % out. But its corrections are whole powers of 1/n, and extrapolation removes them.
(next_term,) = sp.solve(derived["recurrence"].sympy(), q(n))
qhat = {-1: 0, 0: derived["qhat0"].sympy().rhs}
for index in range(1, 151):
    earlier = {q(n - 1): qhat[index - 1], q(n - 2): qhat[index - 2]}
    qhat[index] = next_term.xreplace(earlier).subs(n, index)


def quotient(order: int) -> sp.Float:
    """q̂ₙ₋₂/Γ(n + γ) at n = `order`, with digits to spare for the extrapolation."""
    return (qhat[order - 2] / sp.gamma(order + gamma, evaluate=False)).evalf(30)


print("\nThe model's limit: qhat[n-2]/Gamma(n + gamma)")
for order in (10, 40, 75, 150):
    print(f"  n = {order:3}: {quotient(order):.6f}")

limit = asymkit.extrapolate([quotient(order) for order in range(2, 41)], start=2)
found = asymkit.constants(["limit_model", "limit_full", "lambda_model", "lambda_full", "lambda_ratio"], digits=10)
print(f"extrapolated from n <= 40: {limit.value:.10f}")
print(f"from asymkit.constants:    {found.limit_model}")

# %% The model's error, (5.6)
# The model and the full problem share χ and the shape of Q, so all that depends on the wave cancels from the ratio
# of their Λ. What is left is the ratio of the inner limits, and the factor with which the model's series starts.
leading = derived["leading"].sympy().rhs
ratio = float(leading) * found.limit_model / found.limit_full
print("\nThe model's Lambda over the full problem's")
print(f"the full problem's limit: {found.limit_full}")
print(f"(5.6): {leading} times the ratio of the limits = {float(ratio):.8f}")

# %% Λ itself
# The paper stops at the ratio, and (5.5b) leans on a function from another paper. Λ also needs c and Q_regular,
# which asymkit gets by carrying Q from the crest up to f*. Two checks use no inner problem: script 03 fits the
# full problem's Λ to the true terms, and script 06 sets the model's beside the ripple of a solution.
print("\nLambda at energy 0.4")
print("the model:       ", found.lambda_model)
print("the full problem:", found.lambda_full)

# %% Models of higher order
# The error comes from cutting at N = 2, where the forcing that was kept does not yet dominate. The paper expects it
# to shrink as N grows. Each N has its own inner equation, so we can see that it does.
print("\nThe ratio (5.6) for the model of order N")
for order in (2, 3, 4, 6, 10):
    model = asymkit.constants("lambda_ratio", order=order, digits=6)
    print(f"  N = {order:2}: {model.lambda_ratio}")

# %% Against the paper
# The paper's two limits are not limits: they are the terms at n = 150, as the table above shows for the model.
# That puts its ratio about 1 % too high. Its introduction gives a slightly different figure again.
print("\nThe paper's printed forms")
for claim in asymkit.verify(only=["B.5", "5.6 factor"]).claims:
    print(f"{claim.id}: {claim.verdict}")
for claim in asymkit.verify(only=["5.6 model limit", "5.6 full limit", "5.6", "1 ratio"]).claims:
    print(f"{claim.id}: {claim.verdict} (printed {claim.claim}, derived {claim.derived})")
print("The printed limits, read as the terms at n = 150:")
for claim in asymkit.verify(only=["5.6 model term", "5.6 full term"]).claims:
    print(f"{claim.id}: {claim.verdict} (printed {claim.claim}, derived {claim.derived})")
