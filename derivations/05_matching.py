"""(B.5), (5.5) and (5.6): matching gives Λ, and the factor by which the model misses it."""

import asymkit

print(asymkit.derive("matching"))
print(asymkit.constants(["limit_model", "limit_full", "lambda_model", "lambda_full", "lambda_ratio"]))

# The factor tends to 1 as the model keeps more terms.
for order in (2, 3, 4, 6, 10):
    print(f"N = {order}: {asymkit.constants('lambda_ratio', order=order, digits=6).lambda_ratio}")
