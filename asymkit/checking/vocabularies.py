"""The symbols in which claims are written, with the other names that they go by."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import DUMMY, Element
from asymkit.asymptotics.inner import U
from asymkit.asymptotics.late_orders import Lambda, Q, chi, n
from asymkit.asymptotics.letters import letters_for
from asymkit.asymptotics.switching import argument, modulus
from asymkit.checking.subject import symbols_of
from asymkit.notation.reading.vocabulary import CLAIM_FUNCTIONS, Transform, Vocabulary
from asymkit.notation.statements import Statement
from asymkit.odes.posing import PosedProblem
from asymkit.waves.constants.constants import MEANINGS
from asymkit.waves.derivation.inner import qhat
from asymkit.waves.equations import F, H, q, theta
from asymkit.waves.theory.branch_point import c
from asymkit.waves.theory.dispersion import k
from asymkit.waves.theory.late_orders import fstar
from asymkit.waves.theory.surface import Hhat, f, phi

_PAPERS_NAMES = {
    "chi": ("chi_a",),
    "Q": ("Q_a",),
    "Lambda": ("Lambda_a",),
    "q": ("q_reg",),
    "theta": ("theta_reg",),
    "F": ("F_reg",),
    "qbar": ("qbar_a", "qbar_outer"),
    "thetabar": ("thetabar_a",),
    "qbar_plus": ("qbar1",),
    "qbar_minus": ("qbar_-1",),
    "U": ("q_inner", "qbar_inner"),
    "R": ("Rcal",),
    "E": ("Ecal",),
    "E_hw": ("Ecal_hw",),
}
"""The paper's symbols for ours, as the readers spell them."""

INNER_STEMS = ("U", "q", "qbar", "qhat", "u", "qinner")
"""The names that the inner unknown goes by, in the paper and outside it."""

_SIDES = {"1": 1, "_plus": 1, "_-1": -1, "_minus": -1}
"""The subscript that marks the upper or the lower half-plane, as in χ₁ and χ₋₁."""

_CONDITIONS = {"a=1": 1, "a=+1": 1, "a=-1": -1, "a=+pm1": None, "Imf>0": 1, "Imf<0": -1, "upper": 1, "lower": -1}
"""What a closing condition may say of the half-plane."""

_USUAL_SPELLINGS = {
    "F0": (),
    "F1": (),
    "G": (),
    "G0": (),
    "G1": (),
    "gamma": (),
    "chi": (),
    "prefactor": ("Q",),
    "singularity": ("x0",),
    "lambda_model": ("Lambda_model", "Lambda_a_model", "Lambda_N2", "Lambda_a_N2"),
    "lambda_full": ("Lambda_full", "Lambda_a_full"),
}
"""The constants that have a symbol. A claim about one that has another on its left is not about the first."""


def wave_symbols(statements: Mapping[str, Statement]) -> dict[str, sp.Expr]:
    """The symbols that all the equations of the waves share."""
    return {**symbols_of(statements.values()), "q": q, "s": DUMMY}


def wave_vocabulary(
    name: str, statements: Mapping[str, Statement], symbols: Mapping[str, sp.Expr], order: int
) -> Vocabulary:
    """For a claim about the equation `name` of the order-N model."""
    names = {**symbols, "N": sp.Integer(order), "c_a": c}
    series = {str(unknown): unknown for unknown in (q, theta, F, H, qhat)}
    # Like the aliases, the terms of Ĥ are read in a claim but are not listed.
    if name in statements:
        series[Hhat.name] = Hhat
    aliases = {alias: names[own] for own in _PAPERS_NAMES if own in names for alias in _PAPERS_NAMES[own]}
    if name == "inner":
        aliases |= dict.fromkeys(INNER_STEMS, U)
    if name == "recurrence":
        series |= dict.fromkeys(("qhat", "u", "U"), q)
    if name.startswith("qhat") and name in names:
        aliases[name.replace("hat", "")] = names[name]
    if name == "local_balance":
        aliases["Hhat0"] = names["Hhat"]
    base = _about(statements.get(name), Vocabulary(names, series=series))
    # Any constant may be used. α and Δ are those of F_n ~ δ Γ(n + α)/Δ^(n + α) (5.10), unless a number is claimed.
    constants = [*MEANINGS, *(("alpha", "Delta") if base.subject is None else ())]
    aliases |= {constant: sp.Symbol(constant) for constant in constants if constant not in names}

    # f is φ continued off the surface, so either may be written for the other.
    if base.variable in (f, phi):
        aliases |= {"f": base.variable, "phi": base.variable}
    sided = {"chi": chi, "Q": Q, "Lambda": Lambda, "c": c}
    if base.variable == f:
        sided |= {stem: names[stem] for stem in ("qbar", "thetabar") if stem in names}
    aliases |= {stem + mark: value for stem, value in sided.items() for mark in _SIDES}
    sides = {stem + mark: side for stem in sided for mark, side in _SIDES.items()}

    # t is f − af*. The inner variable z, |χ| and arg χ also change along the surface.
    slopes = {names[letter]: None for letter in ("z", "abs_chi", "arg_chi") if letter in names}
    if "t" in names:
        slopes[names["t"]] = sp.S.One if base.variable in (f, phi) else None
    slopes.pop(base.variable, None)
    return replace(
        base,
        aliases=aliases,
        forms={CLAIM_FUNCTIONS["abs"](chi): modulus, CLAIM_FUNCTIONS["arg"](chi): argument},
        transforms=_hilbert_transforms(on_surface=base.variable == phi),
        sides={**sides, **_CONDITIONS},
        slopes=slopes,
        counter=k if name in ("resonance", "dispersion") else base.counter,
    )


def _hilbert_transforms(on_surface: bool) -> dict[str, Transform]:
    """H[θ](φ) = ⨍ θ(s) cot π(s − φ) ds over a period (2.1b), and Ĥ is the same integral off the surface (2.4).

    On the surface the integral can only be a principal value, whether or not it is marked as one.
    """
    principal = Transform(theta, lambda distance: sp.cot(sp.pi * distance), sp.S.One, ("pvint",))
    real = principal._replace(integrals=("pvint", "int")) if on_surface else principal
    continued = principal._replace(integrals=("int",))
    return {"H": real, "Hhat": continued}


def ode_vocabulary(name: str, statements: Mapping[str, Statement], problem: PosedProblem) -> Vocabulary:
    """For a claim about the equation `name` of a user's problem."""
    unknown = problem.unknown
    letters = letters_for(problem)
    # The method's own symbols are there even if no statement that was derived holds them.
    method = {symbol.name: symbol for symbol in (chi, Q, n, letters.Lambda, letters.gamma, letters.t)}
    names = {"eps": problem.small, **method, **symbols_of(statements.values()), **problem.names}
    if _is_in_inner_variables(name):
        # The user's letter for the unknown then stands for the inner one, and z for the inner variable.
        names |= {"z": letters.z, "U": letters.U, unknown.name: letters.U}
        series = dict.fromkeys(("U", "q", letters.U.name, unknown.name), letters.U)
    else:
        names[unknown.name] = unknown
        series = {unknown.name: unknown}
    base = _about(statements.get(name), Vocabulary(names, series=series))
    return replace(base, slopes=dict.fromkeys({letters.t, letters.z} - {base.variable}))


def _about(statement: Statement | None, vocabulary: Vocabulary) -> Vocabulary:
    """With what the equation itself shows: its variable, its free index, and whether it gives a number."""
    if statement is None:
        return vocabulary
    in_use = statement.left.free_symbols | statement.right.free_symbols
    # The terms of a forcing, for one, are a series that only this equation holds.
    stems = [term.args[0] for side in (statement.left, statement.right) for term in side.atoms(Element)]
    series = {stem.name: stem for stem in stems if "'" not in stem.name}
    return replace(
        vocabulary,
        variable=statement.variable,
        series={**series, **vocabulary.series},
        counter=n if n in in_use else None,
        subject=statement.left if statement.left.is_Symbol and statement.right.is_number else None,
        in_use=frozenset(in_use),
    )


def constant_vocabulary(name: str) -> Vocabulary:
    """For a claim about a constant, which stands in it as the symbol of its name."""
    constant = sp.Symbol(name)
    aliases = {alias: sp.Symbol(own) for own, others in _USUAL_SPELLINGS.items() for alias in (own, *others)}
    if name in MEANINGS:
        aliases |= {other: sp.Symbol(other) for other in MEANINGS}
    forms = {}
    if name in ("lambda_model", "lambda_full"):
        aliases |= dict.fromkeys(("Lambda", "Lambda_a"), constant)
    if name == "lambda_ratio":
        model = ("lambda_model", *_USUAL_SPELLINGS["lambda_model"])
        aliases |= dict.fromkeys(model, constant * sp.Symbol("lambda_full"))
    if name == "re_chi":
        aliases |= dict.fromkeys(("chi", "chi_a", "chi1"), chi) | {"f": phi, "phi": phi}
        forms[CLAIM_FUNCTIONS["re"](chi)] = constant
    if name == "c_abs":
        aliases |= dict.fromkeys(("c", "c_a", "c1"), c)
        forms[CLAIM_FUNCTIONS["abs"](c)] = constant
    if name == "fstar_im":
        # The branch point is straight above the crest.
        aliases[fstar.name] = sp.I * constant
        forms = {CLAIM_FUNCTIONS[part](sp.I * constant): constant for part in ("im", "abs")}
    return Vocabulary({name: constant}, aliases.get("phi"), aliases=aliases, forms=forms, subject=constant)


def _is_in_inner_variables(name: str) -> bool:
    """Whether it is an inner equation or its recurrence. Its variable, scaling and expansion hold outer ones too."""
    return name.startswith(("inner", "recurrence")) and not name.startswith(("inner_v", "inner_s", "inner_e"))
