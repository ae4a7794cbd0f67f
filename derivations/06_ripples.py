"""Section 5.2: Stokes smoothing, and the periodic ripple (5.7) with its phase G (5.8)."""

# %%
from textwrap import TextWrapper

import mpmath
import sympy as sp

import asymkit

wrap = TextWrapper(width=110, subsequent_indent="    ").fill
derived = asymkit.derive(["smoothing", "ripples"])
B, G, abs_chi, arg_chi, S = sp.symbols("B G abs_chi arg_chi S")

# %% Stokes smoothing
# Cut the series at its least term, N ≈ |χ|/B, and write the remainder as S Q exp(-χ/B)/B^γ. The forcing then has
# the size exp(-|χ|/B), which is negligible beside exp(-χ/B) unless χ is real and positive. So S changes only near
# that Stokes line, which comes down from f* to the crest. Its rate of change is a Gaussian in arg χ (Berry 1989).
print("Stokes smoothing of the remainder S*Q*exp(-chi/B)/B^gamma (a prime is d/d arg_chi)")
print(derived["smoothing"])

# The Gaussian's width is √(B/|χ|). Its area, the whole change in S, depends on neither.
positive = {B: sp.Dummy(positive=True), abs_chi: sp.Dummy(positive=True)}
rate = derived["smoothing"].sympy().rhs.subs(positive)
jump = sp.integrate(rate, (arg_chi, -sp.oo, sp.oo))
print(f"its integral across the Stokes line: {jump}; derived: {derived['jump']}")

# %% Periodicity, (5.7) and (5.8)
# Nothing yet says what S is before the jump. By (5.4), Q exp(-χ/B) has the same size at the two troughs, and the
# phases -G and G. The ripple must be the same at both, though S has jumped on the way. That fixes S.
print("\nThe periodic ripple")
print("(5.8):", derived["phase"])

left_trough = S * sp.exp(-sp.I * G)
right_trough = (S + jump) * sp.exp(sp.I * G)
mismatch = sp.expand((right_trough - left_trough).rewrite(sp.cos))
(before_jump,) = sp.solve(mismatch, S, simplify=False)
print("by hand, S before the jump:", sp.expand(before_jump))
print(wrap(f"(5.7): {derived['ripple']}"))

# %% Resonances
# Where a whole number of ripples fits into the period, a free ripple is periodic by itself. No multiple of it can
# then make up for the jump, and (5.7) is infinite. As G = G₀ - G₁/B, that is at B = G₁/(G₀ + mπ), for m ripples.
# These are the gaps between the branches in section 4. The paper's B = 0.00133 lies midway between two.
bond = 0.00133
found = asymkit.constants(["G0", "G1", "G", "re_chi", "gamma", "lambda_full", "lambda_ratio"], bond=bond, digits=10)
print(f"\nResonances at energy 0.4, where {derived['resonance']}")
print(f"G = G0 - G1/B, with G0 = {found.G0} and G1 = {found.G1}; at B = {bond}, G = {found.G}")
fewer = int(-found.G / mpmath.pi)
for count in (fewer, fewer + 1):
    resonance = found.G1 / (found.G0 + count * mpmath.pi)
    print(f"  {count} ripples fit at B = {float(resonance):.8f}")

# %% (5.7) from its constants
# At the trough φ = 1/2 the jump is complete and θ₀ = 0, so (5.4) leaves Q exp(-χ/B) = Λ q₀² exp(iG - Re χ/B).
# Adding the conjugate, which comes from the branch point below the surface, doubles the real part.
q0 = asymkit.solve_stokes(energy=0.4).q_trough
multiplier = complex((before_jump + jump).subs(G, found.G))
exponential = mpmath.exp(1j * found.G - found.re_chi / bond)
upper_term = multiplier * found.lambda_full * q0**2 * exponential / bond**found.gamma
rebuilt = float(2 * upper_term.real)

full = asymkit.ripple_table("full", [0.00176, bond, 0.001029], digits=5)
(same_wave,) = [row for row in full.rows if float(row["bond"]) == bond]
print(f"\nThe full problem's ripple at the trough, at B = {bond}")
print(f"(5.7) rebuilt from the constants: {rebuilt:.5g}")
print(f"(5.7) from asymkit.ripple_table:  {same_wave['leading']}")

# %% The formula beside the nonlinear problem
# The ripple of a computed wave is what is left when its series is taken off, up to the least term. Each B here is
# near the middle of a branch. (5.7) is right as B → 0, but its relative error falls only like B^(2/5), so it is far
# out at these B. The corrected prediction, which docs/ripples.md explains, is much closer.
print("\nThe ripple at the trough of nonlinear waves (shortfall = 1 - measured/(5.7))")
print("  B         (5.7)        corrected    measured     measured/(5.7)  shortfall/B^(2/5)")
for row in full.rows:
    share = float(row["measured"] / row["leading"])
    scaled_shortfall = (1 - share) / float(row["bond"]) ** (2 / 5)
    ripples = f"{row['leading']!s:12} {row['corrected']!s:12} {row['measured']!s:12}"
    print(f"  {row['bond']!s:9} {ripples} {share:<15.3f} {scaled_shortfall:.1f}")

# %% The formula beside the model
# The model has its own Λ, smaller by the ratio (5.6). There is also a factor that the paper misses. Each of q̄₁ and
# q̄₋₁ holds only one of the two terms of (5.7), and (A.3a) takes their mean, not their sum.
# So the model's ripple over the nonlinear one tends to half of (5.6). At this B it is far from that limit, because
# the model is already close to its formula and the nonlinear wave is not.
with_model_lambda = rebuilt * float(found.lambda_ratio)
model = asymkit.ripples("model", bond, digits=4)
print(f"\nThe model's ripple at the trough, at B = {bond}, where {derived['model_ripple']}")
print(f"(5.7) with the model's Lambda: {with_model_lambda:.4g}")
print(f"half of that:                  {with_model_lambda / 2:.4g}")
print(f"measured in the model:         {model.measured}")

# %% Against the paper
print("\nThe paper's printed forms")
for claim in asymkit.verify(only=["5.7 jump", "5.8", "5.7", "5.7 with A.3a"]).claims:
    print(f"{claim.id}: {claim.verdict}")
    if claim.verdict == "differs":
        print(f"  {claim.note}")
(claim,) = asymkit.verify(only="5.8 breakdown").claims
print(f"{claim.id}: {claim.verdict} (printed {claim.claim}, derived {claim.derived})")
