"""Sections 3 and 4, and Appendix A: the remainder equation (3.2), and the model (3.4) that is cut from it."""

# %%
from textwrap import TextWrapper

import sympy as sp

import asymkit

wrap = TextWrapper(width=110, subsequent_indent="    ").fill
derived = asymkit.derive(["governing", "remainder", "model", "energy"])
phi, f, a, F, Fbar, epsilon = sp.symbols("phi f a F Fbar epsilon")
q = sp.Function("q")(f)
theta = sp.Function("theta")(f)
qbar = sp.Function("qbar")(f)

# %% One unknown in place of two, (3.1)
# No power of B holds the ripples, so we cut each series after N terms and study the remainders q̄, θ̄ and F̄.
# Ĥ is an integral along the surface, where θ̄ is far smaller than it is near the singularities. So Ĥ[θ̄] is dropped.
# That turns (2.6b) into algebra, which gives θ̄ from q̄, and it is why an ODE can stand for a nonlocal problem.
print("The remainders (q, theta and F are the series cut after N terms; a = 1 above the surface and -1 below)")
print("the cut series misses (2.6a) by", derived["leftover_bernoulli"])
print("and (2.6b) by", derived["leftover_integral"])
print("so that", derived["angle_remainder"])

# %% The remainder equation, (3.2)
# The remainders are small, so Bernoulli's equation is linearised about the cut series. The two
# defects ξ are O(B^N), and make up the forcing. With the series put into the coefficients, this is (3.2a).
print("\nThe remainder equation")
print(wrap(f"linearised: {derived['remainder_exact']}"))
print("(3.2b):", derived["forcing"])

# By hand, the left side is a derivative in ε. The paper's sign is the opposite of Bernoulli's, which puts +R on
# the right. The part of θ̄ that holds ξ is left out here, because it belongs to R.
bernoulli = derived["bernoulli"].sympy().lhs.subs(phi, f)
thetabar = derived["angle_remainder"].sympy().rhs.subs(sp.Function("xi_int")(f), 0)
moved = {q: q + epsilon * qbar, theta: theta + epsilon * thetabar, F: F + epsilon * Fbar}
perturbed = bernoulli.subs(moved, simultaneous=True).doit()
by_hand = -perturbed.diff(epsilon).subs(epsilon, 0)
left_side = derived["remainder_exact"].sympy().lhs
print("by hand, the left side differs from the derived one by", sp.expand(by_hand - left_side))

# %% The model, (3.3b) and (3.4a)
# A ripple varies on the scale B, so each derivative of q̄ costs a factor 1/B. To get its exponent and its amplitude
# we need the two largest orders, 1/B and 1: that is, the coefficient of the j-th derivative through B^j.
# Of the forcing we keep the term with most derivatives of the last order, which is the largest when N is large.
# The model's one bold step is to use this at N = 2, where it needs only the Stokes wave and its O(B) correction.
print("\nThe model")
print(wrap(f"(3.4a): {derived['model']}"))
print("At another order only the forcing changes:")
for order in (2, 3):
    model = asymkit.derive("model", order=order)
    print(f"  N = {order}: {model['model_forcing']}")

# %% The energy condition, Appendix A and (3.4b)
# F̄ is unknown, so one more condition is needed: the remainders must make up the energy that the cut series misses.
# That is an integral along the surface, where (A.3) takes each remainder as the mean of those for a = 1 and a = -1.
print("\nThe energy condition")
print(wrap(f"(A.1): {derived['energy_remainder']}"))
print("(A.2):", derived["energy_forcing"])
print("(A.3a):", derived["mean_speed"])
print("(A.3b):", derived["mean_angle"])
print("(A.3c):", derived["mean_angle_slope"])

# %% Against the paper
# Putting (A.2) and (A.3) into (A.1) gives derived["energy_condition"]. The paper's (3.4b) should be that, but is
# not. The program in its Appendix C has a third form.
print("\nThe paper's printed forms")
ids = ["3.2a", "3.2b", "3.3b", "3.4a", "A.1", "A.2", "A.3a", "A.3b", "A.3c", "3.4b", "C energy"]
for claim in asymkit.verify(only=ids).claims:
    print(f"{claim.id}: {claim.verdict}")
    if claim.verdict == "differs":
        print(f"  {claim.note}")

# %% Does the difference matter? Section 4
# The model is linear, so one solve gives q̄ and F̄. We take the wave that the paper singles out, in the middle of a
# branch, under the derived condition and under the program's.
bond = 0.00133
print(f"\nThe model at energy 0.4 and B = {bond}, under each energy condition")
for condition in ("derived", "published"):
    solution = asymkit.solve_model(bond, energy_condition=condition, digits=8)
    print(f"{condition}: Fbar = {solution.Fbar}, qbar at the trough = {solution.qbar_trough}")
print("The choice matters to Fbar, and hardly at all to the ripple.")

# %% The model beside the nonlinear problem, section 4.3
# The same remainder can be measured in a nonlinear wave, by taking off the first two terms of its series.
# The model's is too small. Scripts 05 and 06 find out by how much.
wave = asymkit.solve_full(bond, digits=12)
q0, q1 = asymkit.series("full", 2, digits=12).q_trough
remainder = wave.q_trough - q0 - bond * q1
print("\nThe nonlinear problem at the same B")
print(f"q - q0 - B*q1 at the trough = {float(remainder):.6f}, so the model's qbar is too small")
