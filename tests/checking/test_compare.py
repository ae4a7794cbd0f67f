import random
import re

import pytest

import asymkit
from asymkit.checking.waves import waves


def verdict(name, claim, **settings):
    return asymkit.verify({**settings, "claims": {name: claim}}).claims[0]


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("singulant", "χ′/q₀ − a·i·F₀² = 0"),
        ("singulant", "a*i*q0*chi'^2 + F0^2*q0^2*chi' = 0"),
        ("singulant", "-F0^2*q0/(a*i)"),
        ("bernoulli", "F^2*q*q' + 2*sin(theta/2)*cos(theta/2)/q = B*(q*theta')'"),
        ("amplitude", "Q'/Q = 2*q0'/q0 + a*i*(theta0' + cos(theta0)/(F0^2*q0^3)) - chi'*(q1/q0 + 2*F1/F0)"),
        ("recurrence", "q[n+1] = (5*n+19)*(5*n+9)/(5*(5*n+11))*q[n] - 3*(5*n+8)*(5*n+4)/(25*(5*n+11))*q[n-1]"),
        ("recurrence", "q[n]/q[n-1] = (5*n+14)*(5*n+4)/(25*n+30) - 3*(5*n+3)*(5*n-1)/(125*n+150)*q[n-2]/q[n-1]"),
    ],
)
def test_equivalent_arrangements_agree(name, claim):
    assert verdict(name, claim).verdict == "agrees"


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("singulant", "chi' = i*F0^2*q0"),
        ("singulant", "0 = 0"),
        ("singulant", "(a + 1)*chi' = (a + 1)*a*i*F0^2*q0"),
        ("singulant", "(sin(q0)^2 + cos(q0)^2 - 1)*(chi' - a*i*F0^2*q0) = 0"),
        ("singulant", "(chi' - 1)*(chi' - a*i*F0^2*q0) = 0"),
        ("singulant", "chi' = (1 + 1e-200)*a*i*F0^2*q0"),
    ],
)
def test_near_misses_differ(name, claim):
    found = verdict(name, claim)
    assert found.verdict == "differs"
    assert found.difference


def test_what_cannot_be_proved_is_undecided():
    assert verdict("singulant", "chi' = a*i*F0^2*(sqrt(q0^2 + 2*q0 + 1) - 1)").verdict == "undecided"
    assert "limit" in verdict("singulant", "chi' = (q0 + q1 + F0 + F1 + B + 1)^900").reason


def test_a_difference_shows_the_term():
    assert verdict("model_forcing", "R = -q0^2*theta1''*B^2 + B*q1").difference == "-B*q1"


def test_named_sub_expressions_may_be_written_out():
    sine = "theta5*cos(theta0) - (theta1*theta4 + theta2*theta3)*sin(theta0)"
    sine += " - (theta1^2*theta3 + theta1*theta2^2)*cos(theta0)/2"
    sine += " + theta1^3*theta2*sin(theta0)/6 + theta1^5*cos(theta0)/120"
    inertia = "sum(sum(sum(sum(F[j]*F[k]*q[l]*q[m]*q[5-j-k-l-m]', m, 0, 5-j-k-l), l, 0, 5-j-k), k, 0, 5-j), j, 0, 5)"
    tension = "sum(sum(q[j]*(q[k]*theta[4-j-k]'' + q[k]'*theta[4-j-k]'), k, 0, 4-j), j, 0, 4)"
    assert verdict("bernoulli5", f"{inertia} + {sine} = {tension}", order=6).verdict == "agrees"
    assert verdict("bernoulli5", f"{inertia} - ({sine}) = {tension}", order=6).verdict == "differs"


@pytest.mark.parametrize("order", [2, pytest.param(4, marks=pytest.mark.slow), "full"])
def test_flipping_any_one_sign_or_coefficient_makes_a_true_claim_differ(order):
    choose, claims = random.Random(7), {}
    for name, statement in waves({"order": order}).statements.items():
        true = statement.text()
        # Raising the bound of a sum only adds terms of negative index, which are zero.
        mask = re.sub(r", 0, n[^)]*", lambda m: "#" * len(m[0]), true)
        signs = [(m.start(), m.end(), " - " if m[0] == " + " else " + ") for m in re.finditer(" [+-] ", mask)]
        numbers = [(m.start(), m.end(), str(int(m[0]) + 1)) for m in re.finditer(r"(?<![\w^\[.-])[1-9][0-9]*", mask)]
        changes = signs + numbers
        claims[name] = true
        every = order == 2 and name in ("model", "inner", "recurrence", "amplitude", "late_order")
        for start, end, new in changes if every else choose.sample(changes, min(len(changes), 1)):
            claims[f"{name} {start}"] = {"about": name, "claim": true[:start] + new + true[end:]}
    for found in asymkit.verify({"order": order, "claims": claims}).claims:
        assert found.verdict == ("differs" if " " in found.id else "agrees"), found
