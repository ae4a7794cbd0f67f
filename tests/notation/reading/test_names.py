import pytest
from readings import assert_read_as, assert_refused, read

from asymkit import InputError


@pytest.mark.parametrize(
    ("names", "typed", "plain"),
    [
        ({"sigma": "chi", "Fr": "F0"}, "sigma' = aFr^2", "chi' = a*F0^2"),
        ({"sigma": "chi", "Fr": "F0"}, r"\sigma_x = aFr^2 + \mathrm{Fr} + \Fr", "chi' = a*F0^2 + 2*F0"),
        ({r"\chi_b": "chi", "z^{*}": "xstar", "Q_b": "Q"}, r"\chi_{b}' + z^* + Q_b(x)", "chi' + xstar + Q"),
        ({r"\chi_b": "chi", r"\mathrm{Bo}": "B"}, "χ_b + Bo", "chi + B"),
        ({"G": "B", "B": "G"}, "G + 2B", "B + 2*G"),
        ({"q": "theta", "theta": "q"}, "q0 + 2 theta[n]'", "theta0 + 2*q[n]'"),
        ({"u": "q"}, r"u_0 + \bar u' + u_{n-1} + u_{xx} + \hat{u}_n", "q0 + qbar' + q[n-1] + q'' + qhat[n]"),
        ({"u": "q0", "F": "F0"}, r"u' + F + F_1\pi", "q0' + F0 + F1*pi"),
        ({"a_n": "q[n]"}, r"a\,a_{n-1} + a_0", "a*q[n-1] + q0"),
        ({"u^{(n)}": "q[n]", "v^{(0)}": "theta0"}, r"\pi u^{(n-1)} + u^{(2)} + v^{(0)}", "pi*q[n-1] + q2 + theta0"),
        ({"T": "B*F^2", "z": "x"}, r"\frac{dq(z)}{dz}/T", "q'/(B*F^2)"),
        ({r"\mathcal{F}": "G", r"\vartheta": "c"}, r"\mathcal{F}F + \vartheta\theta", "G*F + c*theta"),
        ({r"\pm": "a", "e": "B", "lg": "log"}, r"q \mp e\mathrm{e}^x + \lg x", "q - a*B*exp(x) + log(x)"),
        ({"unused": "nothing"}, "q", "q"),
    ],
)
def test_an_authors_names_stand_for_ours(names, typed, plain):
    assert_read_as(typed, plain, names=names)


def test_two_shapes_of_a_letter_in_one_formula_are_two_symbols():
    assert_read_as(r"\vartheta + \mathcal{B}", "theta + B")
    assert_refused(r"\theta + \vartheta", r"\vartheta", "unknown name")
    assert_refused(r"B + \mathcal{B}", r"\mathcal", "unknown name")


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({"u + v": "q"}, "key 'u \\+ v' must be one symbol"),
        ({"u'": "q"}, "without primes"),
        ({"": "q"}, "key '' cannot be read"),
        ({"u": "q +"}, "value of 'u' cannot be read"),
        ({"u": "q = 1"}, "a name or an expression"),
        ({"u": r"\theta"}, "without a backslash"),
        ({"u": "thetta"}, "u is 'thetta', and there: unknown name 'thetta': did you mean theta"),
        ({"u": "u"}, "unknown name 'u'"),
        ({"u_0": "q", "u0": "theta"}, "same symbol"),
        ({f"u{k}": "q" for k in range(1000)}, "limit"),
    ],
)
def test_a_bad_entry_is_named(names, message):
    with pytest.raises(InputError, match=message):
        read("u", names)
