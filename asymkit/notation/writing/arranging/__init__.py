"""An equation rearranged as an author would print it. Each step is an identity of sums and products.

`terms` holds the algebra and the cost of a term, `factors` finds what a sum has in common, `order` says which term
leads, `grouping` puts these together for an expression, and `sides` for an equation. No step searches, and only
short polynomials are factorised, so the work grows about as the length of the expression does.
"""
