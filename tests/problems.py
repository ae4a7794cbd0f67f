"""Problems for the method's own tests: a user's ODE, the water wave, and a third kind written from nothing."""

from dataclasses import dataclass

import flint
import sympy as sp

from asymkit.algebra.balance import dominant, t
from asymkit.algebra.jets import Jet, substitute, term
from asymkit.asymptotics.inner import inner_problem
from asymkit.asymptotics.matching import match
from asymkit.asymptotics.problem import Behaviour, Leg, Path, Problem, Singularity
from asymkit.asymptotics.singularities import branches
from asymkit.asymptotics.transport import carry, leg_precision
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.precision import working_precision
from asymkit.odes.approach import Approach
from asymkit.odes.continuation import RoutePath
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose
from asymkit.odes.routes import routes
from asymkit.odes.singularities import locate
from asymkit.waves.constants.continuation import Axis
from asymkit.waves.equations import WATER
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.branch_point import local

DIGITS = 30


@dataclass
class Case:
    singularity: Singularity
    path: Path

    @property
    def problem(self):
        return self.singularity.problem

    @property
    def branch(self):
        return branches(self.singularity)[0]

    def contribution(self):
        """The whole method, which knows nothing of the kind of problem."""
        branch = self.branch
        return match(inner_problem(branch), carry(self.path, branch, DIGITS + 8), DIGITS)


def ode(equation, leading=None, at=1):
    """The straight route to the nearest singularity."""
    outer = Outer(pose(equation, leading=leading, at=at))
    points = locate(outer)
    approach = Approach(outer, routes(outer.at, points[0], points)[0], DIGITS + 20)
    return Case(approach, RoutePath(approach))


def wave(equations=WATER, terms=2):
    """From the crest to the branch point, at energy 0.4."""
    selection = select(None, None, equations)
    series = expand_full(Refiner(*cold_start(selection)), selection.equations, terms, DIGITS + 10)
    return Case(local(selection.equations).branch.singularity, Axis(series))


class SelfSimilar(Problem, Singularity, Path):
    """A problem whose first two terms are powers of x, evaluated at x = 1. It supplies all that the method needs."""

    unknown = Jet("u")
    variable = t
    small = sp.Symbol("eps")
    digits = DIGITS

    def __init__(self, equation, *terms):
        self.problem = self
        self.equation = equation
        self.terms = {term(self.unknown, n): value for n, value in enumerate(terms)}

    def closed(self, expression):
        return sp.expand(substitute(sp.S(expression), self.terms, t))

    def nonzero(self, expressions):
        return [self.closed(expression) != 0 for expression in expressions]

    def has_term(self, index):
        return True

    def behaviours(self, expressions):
        return [Behaviour(*reversed(dominant(self.closed(expression)))) for expression in expressions]

    def has_logarithm(self, coefficient):
        return False

    def roots(self, coefficients):
        return sp.roots(list(reversed(coefficients)), multiple=True)

    def number(self, coefficient):
        return coefficient

    def gamma(self, measured, digits):
        return sp.Rational(round(60 * float(measured.real)), 60)

    def first_leg(self, functions, digits):
        return Ray(Kernel([self.closed(function) for function in functions]), leg_precision(digits))


class Ray(Leg):
    """x = exp(-σ). Everything is a pure power of x along it, so it is the only leg."""

    start = flint.acb(1)
    log_t = flint.acb(0)

    def __init__(self, kernel, precision):
        self.precision = precision
        with working_precision(precision):
            x = flint.acb_series([0, -1], prec=8).exp()
            self.speed = x.derivative()
            self.values = [0 * x + value for value in kernel({t: x}, BALLS)]

    def after(self, step):
        raise AssertionError("a pure power needs no step")

    def coefficients(self, log_t):
        return {}


def airy_from_nothing():
    """ε u' + u² = x."""
    u = SelfSimilar.unknown
    problem = SelfSimilar(SelfSimilar.small * u.prime() + u**2 - t, sp.sqrt(t), -1 / (4 * t))
    return Case(problem, problem)
