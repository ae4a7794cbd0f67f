"""Appendix B: the behaviour at the branch point, the inner equation (B.2) and its recurrence (B.4)."""

import asymkit

print(asymkit.derive(["local", "inner", "recurrence"]))

# The paper cites the full problem's recurrence without printing it.
print(asymkit.derive(["inner", "recurrence"], order="full"))
