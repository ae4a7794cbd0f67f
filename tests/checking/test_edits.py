import pytest

import asymkit

GROWTH = "cos(theta0)/(F0^2*q0^3) - F0^2*q1 - 2*F0*F1*q0"
AMPLITUDE = f"Q = Lambda*q0^2*exp(a*i*theta0 + a*i*int({GROWTH}, 0, f))"
RECURRENCE = "(5*n+6)/6*q[n] = (5*n+14)*(5*n+4)/30*q[n-1] - (5*n+3)*(5*n-1)/50*q[n-2]"


@pytest.mark.parametrize(
    ("name", "claim", "edit"),
    [
        ("singulant", "chi' = -a*i*F0^2*q0", "change the sign of -a*i*F0^2*q0"),
        ("singulant", "chi' = i*F0^2*q0", "write a*i*F0^2*q0 for i*F0^2*q0"),
        ("singulant", "chi' = a*i*F0*q0", "write a*i*F0^2*q0 for a*i*F0*q0"),
        ("singulant", "chi' = a*i*F1^2*q0", "write F0^2 for F1^2"),
        ("singulant", "chi' = a*i*F0^2*q0 + q1", "leave out q1"),
        ("singulant_solution", "chi = a*i*F0^2*int(q0, 0, f)", "write int(q0, a*fstar, f) for int(q0, 0, f)"),
        ("bernoulli0", "F0^2*q0^2*q0' + cos(theta0) = 0", "write sin(theta0) for cos(theta0)"),
        ("local_singulant", "chi = 4*i*a*F0^2*c*t^(1/4)/5", "write t^(5/4) for t^(1/4)"),
        ("amplitude_solution", AMPLITUDE.replace("2*F0*F1", "3*F0*F1"), "write -2*F0*F1*q0 for -3*F0*F1*q0"),
        ("amplitude_solution", AMPLITUDE.replace("q0^3", "q0^2"), "write 1/q0^3 for 1/q0^2"),
        ("recurrence", RECURRENCE.replace("5*n-1", "5*n+1"), "write 5*n - 1 for 5*n + 1"),
        ("recurrence", RECURRENCE.replace("n-2", "n-3"), "write q[n-2] for q[n-3]"),
        ("recurrence", RECURRENCE.replace("n", "(n+1)").replace("+14", "+13"), "write 5*n + 19 for 5*n + 18"),
        ("recurrence", RECURRENCE.partition(" - ")[0], "add -(5*n - 1)*(5*n + 3)*q[n-2]/50 to the right side"),
    ],
)
def test_the_smallest_edit_is_found_and_makes_the_claim_agree(name, claim, edit):
    (found,) = asymkit.verify({"claims": {name: claim}}).claims
    assert (found.verdict, found.edit) == ("differs", edit)
    assert asymkit.verify({"claims": {name: found.mended}}).claims[0].verdict == "agrees"


def test_no_edit_is_offered_for_two_faults():
    (found,) = asymkit.verify({"claims": {"bernoulli": "F*q^2*q' - sin(theta) = B*q*(q*theta')'"}}).claims
    assert (found.verdict, found.edit, found.mended) == ("differs", None, None)
