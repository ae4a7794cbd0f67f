"""The commands of LaTeX that a formula may hold, by what they do."""

from asymkit.notation.reading.tokens import GREEK, SIGNS, Gap
from asymkit.notation.reading.vocabulary import CIRCULAR, HYPERBOLIC


def _commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


def _each(names: str, meaning: tuple[str, str]) -> dict[str, tuple[str, str]]:
    return dict.fromkeys(_commands(names), meaning)


_FUNCTIONS = (*CIRCULAR, *HYPERBOLIC, "exp", "log", "ln", "arcsin", "arccos", "arctan", "arg", "erf", "erfc")

TOKENS: dict[str, tuple[str, str]] = {
    **{sign: (sign, sign) for sign in ("+", "-", "*", "/", "=", "(", ")", "[", "]", "\\{", "\\}", "|", "!", ",", ".")},
    **{sign: (plain, plain) for sign, plain in SIGNS.items() if plain in "*/-"},
    **{letter: ("name", name) for letter, name in GREEK.items()},
    **{f"\\{name}": ("name", name) for name in GREEK.values()},
    **{f"\\{name}": ("builtin", name) for name in _FUNCTIONS},
    **{sign: ("relation", sign) for sign in "<>≤≥≠∈→"},
    **dict.fromkeys("∼≈≃", ("~", "~")),
    ";": (",", ";"),
    "∞": ("builtin", "oo"),
    "…": ("dots", "…"),
    **_each("epsilon varepsilon ep veps", ("name", "eps")),
    **_each("uppi", ("name", "pi")),
    **_each("ell", ("name", "l")),
    **_each("PV", ("name", "PV")),
    **_each("cc", ("name", "cc")),
    **_each("Oh bigO BigO Ord", ("name", "Ocal")),
    **_each("infty", ("builtin", "oo")),
    **_each("i ii iu ri mi rmi upi imath", ("builtin", "i")),
    **_each("e ee eu me rme upe", ("builtin", "e")),
    **_each("Re Real", ("builtin", "Re")),
    **_each("Im Imag", ("builtin", "Im")),
    **_each("d dd ud rd de rmd upd dif", ("d", "d")),
    **_each("partial", ("d", "∂")),
    **_each("prime", ("primes", "'")),
    **_each("dprime", ("primes", "''")),
    **_each("cdot times ast star", ("*", "*")),
    **_each("div slash", ("/", "/")),
    **_each("equiv coloneqq eqqcolon triangleq", ("=", "=")),
    **_each("sim approx simeq cong doteq", ("~", "~")),
    **_each("cdots ldots dots dotsb dotsc hdots", ("dots", "…")),
    **_each("lbrack", ("[", "[")),
    **_each("rbrack", ("]", "]")),
    **_each("lbrace", ("\\{", "\\{")),
    **_each("rbrace", ("\\}", "\\}")),
    **_each("vert", ("|", "|")),
    **_each("lvert", ("|(", "|")),
    **_each("rvert", ("|)", "|")),
    **_each("dashint fint pvint", ("int", "pvint")),
    **_each("sum", ("sum", "\\sum")),
    **_each("forall", ("word", "for")),
    **_each("gt", ("relation", ">")),
    **_each("lt", ("relation", "<")),
    **{
        command: ("relation", command)
        for command in _commands("ge geq geqslant le leq leqslant ne neq in to rightarrow gg ll propto")
    },
    **_each("lim", ("refusal", "a limit cannot be checked: write its value, or the name that it has")),
}
"""The kind and the text of the token for a character, or for a command that has no argument."""

VARIANTS = {"\\varphi": "phi", "\\vartheta": "theta", "\\varrho": "rho", "\\varsigma": "sigma", "\\varkappa": "kappa"}
"""Other shapes of Greek letters. Each is the same symbol as the usual shape, unless the author tells them apart."""

GAPS = {
    **dict.fromkeys(("~", "\\,", "\\;", "\\:", "\\>", "\\ ", "\\\n", *_commands("thinspace enspace")), Gap.SPACE),
    **dict.fromkeys(_commands("quad qquad hfill"), Gap.WIDE),
    " ": Gap.BLANK,
}

IGNORED = {"$", "\\[", "\\]", "\\(", "\\)", "\\!", "\\/"} | _commands(
    """nonumber notag displaystyle textstyle scriptstyle limits nolimits allowbreak displaybreak nobreak relax
    mathstrut strut qty protect boxed ensuremath mathop mathord mathbin mathrel mathopen mathclose smash
    lefteqn shoveleft shoveright MoveEqLeft mathbf boldsymbol bm mathnormal num"""
)
"""What changes only the look. A group after one of these is read as any other."""

DISCARDED = {
    **dict.fromkeys(_commands("label tag hspace vspace phantom hphantom vphantom color textcolor end"), 1),
    **dict.fromkeys(_commands("overset underset stackrel"), 1),
    "\\providecommand": 2,
}
"""Commands that are left out with this many arguments."""

SIZES = _commands("left right middle mleft mright") | {
    f"\\{size}{end}" for size in ("big", "Big", "bigg", "Bigg") for end in ("", "l", "r", "m")
}

FRACTIONS = _commands("frac tfrac dfrac cfrac nicefrac sfrac")
UPRIGHT = _commands("mathrm operatorname mathit mathsf mathup")
"""Fonts in which several letters are one word."""
TEXTS = _commands("text textrm textit textnormal textup mbox hbox")
SCRIPTS = _commands("mathcal mathscr mathfrak mathbb")

ACCENTS = {
    **dict.fromkeys(_commands("bar overline widebar"), "bar"),
    **dict.fromkeys(_commands("hat widehat"), "hat"),
    **dict.fromkeys(_commands("tilde widetilde"), "tilde"),
    **{f"\\{'d' * count}ot": "'" * count for count in range(1, 5)},
}
"""The ending that each gives a name. Dots are derivatives."""

COLUMNED = ("array", "alignat", "alignat*", "alignedat")
"""Environments whose first argument describes their columns."""

_DISPLAYS = ("equation", "align", "gather", "multline", "eqnarray", "flalign", "dmath")
_INNER = ("aligned", "split", "gathered", "multlined", "subequations", "displaymath", "math")
ENVIRONMENTS = {*_DISPLAYS, *(f"{name}*" for name in _DISPLAYS), *_INNER, *COLUMNED}
"""Those that only arrange a formula on the page."""
