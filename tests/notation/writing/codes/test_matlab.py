"""The MATLAB output is run in Octave, and its numbers are compared with those of the equations in SymPy's form."""

import cmath
import math
import random
import subprocess

import pytest
import sympy as sp
from mpmath import fp
from scipy.special import roots_sh_legendre
from sympy.core.function import AppliedUndef

import asymkit
from asymkit.algebra.jets import Jet
from asymkit.notation.reading.formula import Conventions, read_formula
from asymkit.notation.reading.vocabulary import Vocabulary
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement

POINTS = (0.3 + 0.5j, 0.8 + 0.4j)
N = 5
FAR = -10  # Where a Gaussian has died away.
COARSE, FINE = [[part.tolist() for part in roots_sh_legendre(count)] for count in (16, 100)]


def constant(name):
    return N if name == "n" else random.Random(name).uniform(0.6, 1.4)


def shape(name, order):
    """c and k of the function c exp(k x), which stands for the derivative of this order."""
    generator = random.Random(name)
    rate = generator.uniform(-0.5, 0.5)
    return complex(generator.uniform(0.8, 1.2), generator.uniform(-0.1, 0.1)) * rate**order, rate


def ours(value, variable, known):
    """A second route to the number, by Gaussian quadrature. Term n of a series is its function over n + 3."""
    if value.is_Symbol:
        return known[value] if value in known else constant(value.name)
    if value.is_Atom:
        return FAR if value == -sp.oo else complex(value)
    if isinstance(value, sp.Integral | sp.Sum):
        *inner, (dummy, *bounds) = value.limits
        function = value.func(value.function, *inner) if inner else value.function
        lower, upper = [ours(bound, variable, known) for bound in bounds]

        def inside(point):
            return ours(function, variable, {**known, dummy: point})

        if isinstance(value, sp.Sum):
            return sum(map(inside, range(int(lower.real), int(upper.real) + 1)))
        # The hull's integrand has a branch point at its lower bound, which s = lower + width u² removes.
        width = upper - lower
        nodes = FINE if lower.real <= -1 else COARSE
        return sum(2 * u * width * weight * inside(lower + width * u**2) for u, weight in zip(*nodes, strict=True))
    call, order = (value.expr, value.derivative_count) if value.is_Derivative else (value, 0)
    parts = [ours(part, variable, known) for part in call.args]
    if isinstance(call, AppliedUndef):
        size, rate = shape(call.name, int(order))
        for argument, part in zip(call.args, parts, strict=True):
            size *= cmath.exp(rate * part) if argument == variable else 1 / (part + 3)
        return size
    if value.is_Add or value.is_Mul:
        return (sum if value.is_Add else math.prod)(parts)
    return fp.power(*parts) if value.is_Pow else getattr(fp, value.func.__name__)(*parts)


def number(value):
    return f"({value.real!r} + {value.imag!r}i)"


def fields(equation, variable):
    """MATLAB for every field that the header of the script describes."""
    points = f"[{', '.join(map(number, POINTS))}]"
    found = {symbol.name: repr(constant(symbol.name)) for symbol in equation.free_symbols}
    found[str(variable)] = points
    for call in equation.atoms(AppliedUndef):
        for order, prefix in enumerate(["", "d", "d2", "d3", "d4"]):
            size, rate = shape(call.name, order)
            values = f"{number(size)}*exp({rate!r}*{points})" if variable in call.args else number(size)
            found[f"{prefix}{call.name}_term"] = f"@(n) {values}/(n + 3)"
            if call.args == (variable,):
                found[f"{prefix}{call.name}"] = values
                found[f"{prefix}{call.name}_at"] = f"@(s) {number(size)}*exp({rate!r}*s)"
    return found


def octave(program, folder):
    (folder / "program.m").write_text(program)
    run = subprocess.run(
        ["octave-cli", "--norc", "--quiet", "program.m"], cwd=folder, input="", capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert "warning" not in run.stderr
    return run.stdout


@pytest.mark.octave
@pytest.mark.parametrize(
    "make",
    [
        lambda root: asymkit.derive(order=2),
        lambda root: asymkit.derive(order=3, extra_orders=1, whole_forcing=True),
        lambda root: asymkit.derive(order=6),
        lambda root: asymkit.derive(order="full"),
        lambda root: asymkit.analyse(root / "examples" / "hull.toml", digits=6, check_terms=12),
        lambda root: asymkit.analyse(root / "examples" / "crystal_growth.toml", digits=6, check_terms=12),
    ],
    ids=["order 2", "order 3", "order 6", "full", "hull", "crystal growth"],
)
def test_octave_gets_our_numbers(make, root, tmp_path):
    report = make(root)
    report.write(tmp_path / "derived.m")
    # Any syntax that MATLAB lacks is an error while the script is read.
    lines = ["warning('error', 'Octave:language-extension'); derived; warning('off', 'Octave:language-extension');"]
    expected = {}
    for name, statement in statements_of(report.steps.values()).items():
        equation, variable = statement.sympy(), sp.Symbol(str(statement.variable))
        expected[name] = [ours(side, variable, {variable: point}) for side in equation.args for point in POINTS]
        lines += [f"offered.{field} = {code};" for field, code in fields(equation, variable).items()]
        lines += [
            f"e = equations.{name}; v = struct();",
            "for field = e.inputs, v.(field{1}) = offered.(field{1}); end",
            "sides = [e.left(v) + [0, 0], e.right(v) + [0, 0]];",
            f"fprintf('{name}'); fprintf(' %.17g%+.17gj', [real(sides); imag(sides)]); fprintf('\\n');",
        ]
    printed = [line.split() for line in octave("\n".join(lines), tmp_path).splitlines()]
    assert [name for name, *_ in printed] == list(expected)
    for name, *values in printed:
        assert list(map(complex, values)) == pytest.approx(expected[name], rel=1e-9, abs=1e-11), name


@pytest.mark.octave
def test_the_recurrence_run_in_octave_tends_to_the_derived_limit(tmp_path):
    asymkit.derive("recurrence", output=tmp_path / "derived.m")
    program = """
        derived; q = [equations.qhat0.right(struct()), equations.qhat1.right(struct())];
        for n = 2:150
            v.n = n; v.q_term = @(k) 1; factor = equations.recurrence.left(v);
            v.q_term = @(k) q(k + 1); q(n + 1) = equations.recurrence.right(v)/factor;
        end
        ratio = @(n) q(n + 1)/gamma(n + 2 + 4/5);
        fprintf('%.17g', 2*ratio(150) - ratio(75))
    """
    limit = asymkit.constants(["limit_model"], digits=6).limit_model
    assert float(octave(program, tmp_path)) == pytest.approx(float(limit), rel=1e-3)


@pytest.mark.octave
def test_operators_are_read_as_octave_reads_them(tmp_path):
    generator = random.Random(1)
    operands = ["2", "3.", ".5", "1i", "2j", "(1 - 3)", "pi", "exp(1)", "5e-1"]
    signs = ["+", "-", "*", "/", ".*", "./", ".^", "^", "*-", "./-", " - -"]
    formulas = []
    for _ in range(200):
        links = [generator.choice(signs) + generator.choice(operands) for _ in range(3)]
        formulas.append(f"{generator.choice(['', '-'])}2{''.join(links)}".replace("3..", "3."))
    lines = [f"z = {formula}; fprintf('%.17g%+.17gj ', real(z), imag(z));" for formula in formulas]
    for formula, theirs in zip(formulas, octave("\n".join(lines), tmp_path).split(), strict=True):
        (side,) = read_formula(formula, Vocabulary({}), Conventions("matlab")).sides
        assert complex(side) == pytest.approx(complex(theirs), rel=1e-9), formula


def test_a_field_is_never_a_keyword_nor_shared():
    y, dy, end = Jet("y"), sp.Symbol("dy"), sp.Symbol("end")
    assert "v.dy.*v.end_.*v.dy_;" in Statement("awkward", dy * end * y.prime(), 0, dy).matlab()


@pytest.mark.parametrize(
    ("value", "caution"),
    [
        (sp.Rational(2**53 + 1, 7), "rounds those past 2^53"),
        (sp.Rational(1, 10**400), "too large for a double"),
        (sp.Ei(sp.Symbol("x")), "no function Ei"),
    ],
)
def test_what_plain_matlab_cannot_hold_is_said(value, caution):
    assert caution in Statement("c", sp.Symbol("c"), value).matlab().splitlines()[0]
    assert "%" not in Statement("c", sp.Symbol("c"), sp.Rational(2**53 - 1, 7)).matlab()


def test_a_title_stays_in_its_comment():
    analysis = asymkit.analyse({"equation": "eps*u' + u = 1/x", "title": "a\rb *) (*\u2028c"}, digits=3, check_terms=12)
    assert analysis.matlab().startswith("% a b *) (* c\n%\n")
    assert analysis.mathematica().startswith("(* a b * ) ( * c *)\n")
