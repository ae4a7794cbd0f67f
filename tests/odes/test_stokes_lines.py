"""Stokes lines, against their closed form."""

import asymkit

AIRY = "eps*y' + y^2 = x"


def test_stokes_lines_are_where_chi_is_positive():
    (entry,) = asymkit.analyse(AIRY, at="-1 + i").late_terms
    assert len(entry.stokes_lines) == 2
    assert all(abs((point**3).imag) < 1e-4 * abs(point) ** 3 for line in entry.stokes_lines for point in line[1:])
