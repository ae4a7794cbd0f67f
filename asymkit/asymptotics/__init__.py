"""The method of exponential asymptotics, written once, with one file a step.

=================  ==================================================================================
`problem`          What the method asks of a problem
`expansion`        The terms of u = Σ εⁿ uₙ
`linearisation`    The equation that the late terms obey
`late_orders`      uₙ ~ Q Γ(n + γ)/χ^(n + γ), and the equations for χ and Q
`singularities`    The branches of χ that vanish at a singularity
`transport`        χ and Q, carried between the singularity and the point of evaluation
`rates`            The equations for χ' and Q'/Q, in the form that transport evaluates
`arrival`          The leading terms of χ and Q at the singularity, where transport ends
`departure`        The equation for what the first outer terms leave out
`inner`            The inner problem, by dominant balance in that equation
`inner_limit`      The terms that survive in it
`recurrence`       Its series in 1/z
`stokes_constant`  The limit of that series' coefficients
`matching`         γ and the constant in Q
`wkb`              The further amplitudes Q₁, Q₂, ...
`charts`           Series about a chain of points, from the point of evaluation to a singularity
`local_terms`      The terms and the amplitudes on one chart
`way`              The amplitudes, integrated along the chain
`inner_constants`  The constants of the further inner terms, matched order by order
`corrections`      Both together: every part of a late term down to n^(-P)
`switching`        The exponential that a Stokes line switches on
`report`           The equations of these steps, set out for a reader
=================  ==================================================================================

Nothing here knows which problem it is given. The scheme is that of Chapman, King and Adams (1998).
"""
