"""The smallest edit that makes a false claim agree: a sign, a factor, a power, one symbol, or one term.

No verdict depends on this. An edit is offered only once the edited claim has passed the whole trial.
"""
