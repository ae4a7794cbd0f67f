"""The corrections of a mirror image are those that it has when they are derived afresh."""

import pytest

import asymkit
from asymkit.odes import higher_orders


def corrections(equation, leading, at):
    found = asymkit.analyse(equation, leading, at=at, digits=6, corrections=2, check_terms=12)
    return {
        (index, part.power, part.log): complex(part.coefficient)
        for index, entry in enumerate(found.late_terms)
        for part in entry.corrections
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("equation", "leading", "at", "images"),
    [
        ("eps^2*u'' + u - eps^2*u^3 = x/(1 + x^2) + x/9", "x/(1 + x^2) + x/9", 1, 3),
        ("eps*u' + u = 1/(1 + x^2) + eps*sqrt(x - 9)/(1 + x^2)", "1/(1 + x^2)", 1, 0),
    ],
)
def test_an_image_is_as_derived(equation, leading, at, images, monkeypatch):
    mirrors = []

    def recorded(*sources, find=higher_orders.mirror_between):
        mirrors.append(find(*sources))
        return mirrors[-1]

    monkeypatch.setattr(higher_orders, "mirror_between", recorded)
    mirrored = corrections(equation, leading, at)
    # Each is found in two runs.
    assert sum(mirror is not None for mirror in mirrors) == 2 * images
    monkeypatch.setattr(higher_orders, "mirror_between", lambda *_: None)
    assert mirrored == pytest.approx(corrections(equation, leading, at), rel=1e-5)
