"""Section 2: the equations of a steady gravity-capillary wave, and the Stokes wave that solves them at B = 0."""

# %%
from textwrap import TextWrapper

import mpmath
import sympy as sp

import asymkit

wrap = TextWrapper(width=110, subsequent_indent="    ").fill
derived = asymkit.derive(["governing", "orders"])
phi, F, B = sp.symbols("phi F B")
q = sp.Function("q")(phi)
theta = sp.Function("theta")(phi)

# %% What is assumed
# The surface is a streamline, so the potential φ can label its points. The flow along it has speed q and
# direction θ, which makes x′ = cos θ/q and y′ = sin θ/q. asymkit is told three facts about water: the pressure
# balance at the surface, that log q - iθ is analytic in the fluid, and the energy. It derives everything else.
water = asymkit.Equations()
print("What is assumed (a prime is d/dphi, and H is the Hilbert transform of theta)")
print(f"Bernoulli's equation: {water.bernoulli} = 0")
print(f"boundary integral (2.1b): {water.boundary_integral} = 0")
print(f"energy per unit of phi: {water.energy}")

# %% Bernoulli's equation, (2.1a)
# The pressure balance gives the elevation y in terms of q and θ. Its derivative must be sin θ/q, and equating the
# two removes y. B multiplies the highest derivative, θ″: that is what makes B → 0 a singular limit.
print("\nBernoulli's equation without the elevation")
print("elevation:", derived["elevation"])
print("(2.1a):", derived["bernoulli"])

y = derived["elevation"].sympy().rhs
bernoulli = derived["bernoulli"].sympy().lhs
by_hand = sp.sin(theta) - q * y.diff(phi)
print("by hand, sin(theta) - q*y' differs from its left side by", sp.expand(by_hand - bernoulli))

# %% Small waves, section 2.1
# Put in a wave of size ε with k crests. The Hilbert transform takes a sine to a cosine, so (2.1b) ties q to θ.
# At O(ε), (2.1a) then holds for one F only. So F is an eigenvalue, and it is the wave's size that we may choose.
epsilon, k = sp.symbols("epsilon k")
angle = 2 * sp.pi * k * phi
small_wave = {theta: epsilon * sp.sin(angle), q: sp.exp(epsilon * sp.cos(angle))}
perturbed = bernoulli.subs(small_wave).doit()
linearised = perturbed.diff(epsilon).subs(epsilon, 0)
(froude_squared,) = sp.solve(linearised, F**2)
print("\nSmall waves with k crests in a period")
print("derived:", derived["dispersion"])
print("by hand: F^2 =", sp.together(froude_squared))

# %% The energy, (2.3)
# The size that is chosen, and held as B varies, is the energy. Putting y into its density gives three powers of
# B. Only the gravitational part y²x′/2 can reach B², so that term is quick to check, and the paper has a slip in it.
print("\nThe energy")
print(wrap(f"(2.3): {derived['energy']}"))

gravitational = sp.expand(y**2 * sp.cos(theta) / (2 * q))
plain_names = {theta.diff(phi): sp.Symbol("theta'"), theta: sp.Symbol("theta"), q: sp.Symbol("q")}
print("its coefficient of B^2, by hand:", gravitational.coeff(B, 2).xreplace(plain_names))
print("The paper has q^2 for q in that term. The model does not use it.")

# %% Off the surface, (2.4) to (2.6)
# The ripples come from singularities at complex φ, written f. Once f leaves the real axis, the pole of the Hilbert
# kernel is no longer on the path. The plain integral Ĥ then differs from the continuation of H by half a residue,
# whose sign a = ±1 is that of Im f. We test this on θ = sin 2πφ, for which H continues as cos 2πf.
print("\nOff the surface, with a = 1 above it and a = -1 below (Hhat is the Hilbert integral at complex f)")
print("(2.6b):", derived["continued"])


def hilbert_integral(f: complex) -> complex:
    """Ĥ of sin 2πφ, by quadrature along the surface."""
    return mpmath.quad(lambda s: mpmath.sinpi(2 * s) * mpmath.cot(mpmath.pi * (s - f)), [-0.5, 0, 0.5])


for a in (1, -1):
    f = 0.1 + 0.2j * a
    continuation = hilbert_integral(f) - a * 1j * mpmath.sinpi(2 * f)
    agree = abs(continuation - mpmath.cospi(2 * f)) < 1e-12
    print(f"theta = sin(2*pi*phi), a = {a}: Hhat - a*i*theta is cos(2*pi*f) to 12 places: {agree}")

# %% The first two orders in B
# At B = 0 the problem is nonlinear, and its solution is the Stokes wave. Each later order is linear, and is forced
# by derivatives of the orders before it. F must be expanded too, or the energy could not stay fixed.
print("\nThe first two orders in B")
print("O(1):", derived["bernoulli0"])
print(wrap(f"O(B): {derived['bernoulli1']}"))

stokes = asymkit.constants(["F0", "F1", "steepness"], energy=0.4, digits=12)
print(f"at the paper's energy, 0.4: F0 = {stokes.F0}, F1 = {stokes.F1}, height/wavelength = {stokes.steepness}")

# A second route to F₁ expands nothing: solve the nonlinear problem at small B, and take a difference quotient.
print("(F - F0)/B from the nonlinear problem, which tends to F1:")
for bond in (0.0008, 0.0006, 0.0004):
    wave = asymkit.solve_full(bond, energy=0.4, digits=12)
    slope = (wave.F - stokes.F0) / bond
    print(f"  B = {bond}: {float(slope):.4f}")

# %% Against the paper
print("\nThe paper's printed forms")
for claim in asymkit.verify(only=["2.1a", "2.1b", "2 dispersion", "2.3", "2.6a", "2.6b"]).claims:
    print(f"{claim.id}: {claim.verdict}")
