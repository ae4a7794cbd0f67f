"""Section 5.1: the late terms (5.2) diverge like a factorial over a power, with (5.4) for χ and Q."""

import asymkit

print(asymkit.derive(["late_order", "singulant", "amplitude"]))

# (5.9): χ on the surface needs the Stokes wave continued to its branch point.
found = asymkit.constants(["fstar_im", "re_chi"], digits=10)
print(found)

# The computed terms bear it out: n q[n]/q[n+1] at the crest tends to Re χ.
crest = asymkit.series("full", 25, digits=10).q_crest
for n in (5, 10, 23):
    print(f"n = {n}: {float(n * crest[n] / crest[n + 1] / found.re_chi):.3f} times Re chi")
