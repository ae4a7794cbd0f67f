"""From groups to tokens. What changes only the look is dropped, and every argument gets its braces."""

import re
from collections.abc import Callable, Sequence

from asymkit import limits
from asymkit.notation.reading.latex import commands
from asymkit.notation.reading.latex.groups import Piece, Stream, pieces_of, spelled
from asymkit.notation.reading.latex.letters import Letters, phrase
from asymkit.notation.reading.latex.macros import MACROS, expansion
from asymkit.notation.reading.latex.output import Output
from asymkit.notation.reading.lexicon import Lexicon
from asymkit.notation.reading.tokens import PRIMES, Gap, ParseError, Token, ambiguity

_SKIP = re.compile(r"\*?(?:\[ ?-?[0-9.]+ ?(?:pt|ex|em|mm|cm|in) ?\])?")
"""What may follow the command for a new row, and is no bracket of the formula."""
_PLACEMENT = re.compile(r"\[[tbc]\]")
_STAR = re.compile(r"\*")
_PENALTY = re.compile(r"\[[0-4]\]")
_TEN_TO_THE = re.compile("[eE][+-]?[0-9]+")
_PRINCIPAL_VALUES = ("PV", "pv", "P", "Pcal")

_DEEPEST = 2 * limits.NESTING + 2
"""Commands inside one another. A font or a group may stand at each level of nesting, and adds none of its own."""


def tokens_of(text: str, lexicon: Lexicon) -> list[Token]:
    """All the tokens of a formula, and one more for the end."""
    flattener = _Flattener(text, lexicon)
    flattener.run(pieces_of(text))
    return [*flattener.tokens, Token("end", "", len(text) + 1)]


class _Flattener(Output):
    """Each method reads one piece with its arguments. What has no meaning becomes a token of the kind refusal."""

    def __init__(self, text: str, lexicon: Lexicon) -> None:
        super().__init__(lexicon)
        self.text = text
        self.letters = Letters(text, lexicon)
        self.upright = False
        self.depth = 0

    def run(self, pieces: Sequence[Piece], upright: bool = False) -> None:
        outside = self.upright
        self.upright |= upright
        stream = Stream(pieces)
        while stream:
            self.step(stream)
        self.upright = outside

    def step(self, stream: Stream, is_argument: bool = False) -> None:
        """As an argument without braces, a letter or a digit stands alone."""
        piece = stream.take()
        self.depth += 1
        if self.depth > _DEEPEST:
            raise ParseError(f"groups are nested deeper than the limit of {limits.NESTING}", self.text, piece.column)
        if piece.text in commands.GAPS:
            gap = commands.GAPS[piece.text]
            self.gap = Gap.WIDE if gap is Gap.WIDE else max(self.gap, gap)
        elif piece.text.isascii() and piece.text.isalpha():
            self.word(piece, Stream([]) if is_argument else stream)
        elif piece.text in "0123456789" or (piece.text == "." and stream.ahead(1).isdigit()):
            self.number(piece, Stream([]) if is_argument else stream)
        elif piece.text in _RULES:
            _RULES[piece.text](self, piece, stream)
        elif piece.text in commands.TOKENS:
            self.emit(*commands.TOKENS[piece.text], piece.column)
        elif piece.text in PRIMES:
            self.emit("primes", "'" * PRIMES[piece.text], piece.column)
        else:
            self.emit(*self.letters.command(piece.text), piece.column)
        self.depth -= 1

    def word(self, first: Piece, stream: Stream) -> None:
        run = first.text
        while (letter := stream.ahead(1)).isascii() and letter.isalnum():
            run += stream.take().text
        for offset, kind, text in self.letters.names(run, self.upright, stream.upcoming()):
            self.emit(kind, text, first.column + offset)

    def number(self, first: Piece, stream: Stream) -> None:
        digits = first.text
        while (digit := stream.ahead(1)) and (digit in "0123456789" or (digit == "." and "." not in digits)):
            digits += stream.take().text
        # In 2e-3 the e may be Euler's number, but nobody multiplies that by 1 or by a decimal.
        if (digits == "1" or "." in digits) and (power := stream.match(_TEN_TO_THE)):
            digits += power[0]
        self.emit_digits(digits, first.column)

    def argument(self, command: Piece, stream: Stream) -> None:
        stream.skip_blanks()
        self.emit("{", "{", command.column)
        if not stream:
            self.emit("refusal", f"{command.text} lacks an argument", command.column)
        elif stream.upcoming() == "{":
            self.run(stream.take().inside)
        else:
            self.step(stream, is_argument=True)
        self.gap = Gap.NONE
        self.emit("}", "}", command.column)

    def group(self, piece: Piece, stream: Stream) -> None:
        texts = [inner.text for inner in piece.inside]
        if "\\over" in texts:
            bar = texts.index("\\over")
            halves = [piece._replace(inside=half) for half in (piece.inside[:bar], piece.inside[bar + 1 :])]
            self.fraction(piece, Stream(halves))
            return
        start = len(self.tokens)
        self.run(piece.inside)
        self.restore_braces(start, piece.column, stream.upcoming())

    def script(self, piece: Piece, stream: Stream) -> None:
        self.emit(piece.text, piece.text, piece.column)
        stream.skip_blanks()
        ahead = stream.ahead(2)
        if len(ahead) == 2 and ahead.isdigit():
            readings = f"{piece.text}{{{ahead}}}", f"{piece.text}{{{ahead[0]}}}*{ahead[1]}"
            self.emit("refusal", ambiguity(*readings), piece.column)
        # What is typed as x^(1/2) or x^-1 is left to the grammar.
        elif piece.text == "_" or not (ahead[:1] == "(" or (ahead[:1] == "-" and ahead[1:].isalnum())):
            self.argument(piece, stream)

    def fraction(self, piece: Piece, stream: Stream) -> None:
        self.emit("frac", piece.text, piece.column)
        self.argument(piece, stream)
        self.argument(piece, stream)

    def root(self, piece: Piece, stream: Stream) -> None:
        self.emit("sqrt", piece.text, piece.column)
        if stream.upcoming() == "[":
            while stream and self.last.kind != "]":
                self.step(stream)
        self.argument(piece, stream)

    def accent(self, piece: Piece, stream: Stream) -> None:
        self.emit("accent", commands.ACCENTS[piece.text], piece.column)
        self.argument(piece, stream)

    def font(self, piece: Piece, stream: Stream) -> None:
        stream.match(_STAR)
        self.run(stream.argument(), upright=True)

    def switch(self, piece: Piece, stream: Stream) -> None:
        self.upright = True

    def script_font(self, piece: Piece, stream: Stream) -> None:
        inside = stream.argument()
        letter = spelled(inside).strip()
        if letter.isascii() and letter.isalpha():
            self.emit("name", self.letters.calligraphic(letter), piece.column)
        else:
            self.run(inside)

    def words(self, piece: Piece, stream: Stream) -> None:
        """The argument of \\text: words, or a name. Any mathematics between dollars comes after the words."""
        inside = stream.argument()
        texts = [inner.text for inner in inside]
        end = texts.index("$") if "$" in texts else len(texts)
        found = phrase(spelled(inside[:end]))
        if found is None:
            self.run(inside, upright=end == len(texts))
            return
        self.emit(*found, piece.column)
        # A condition may lack its dollars: \text{for a = 1}. It then starts after the first word.
        if "=" in texts[:end]:
            end = next((place for place in range(1, end) if texts[place] == " "), 0)
        self.run(inside[end:])

    def size(self, piece: Piece, stream: Stream) -> None:
        """A \\left or a \\bigr tells which way a bar faces. With a point, it is no bracket at all."""
        if stream.upcoming() == ".":
            stream.argument()
        elif stream.upcoming() in ("|", "\\vert") and piece.text.endswith(("left", "l", "right", "r")):
            stream.argument()
            self.emit("|(" if piece.text.endswith(("left", "l")) else "|)", "|", piece.column)
        else:
            stream.skip_blanks()

    def new_row(self, piece: Piece, stream: Stream) -> None:
        stream.match(_SKIP)
        self.gap = Gap.WIDE if stream.upcoming() == "&" else Gap.ROW

    def begin(self, piece: Piece, stream: Stream) -> None:
        name = spelled(stream.argument())
        if name.endswith(("ed", "edat", "array")):
            stream.match(_PLACEMENT)
        if name in commands.COLUMNED:
            stream.argument()
        if name not in commands.ENVIRONMENTS:
            self.emit("refusal", "this environment does not hold one formula", piece.column)

    def ignore(self, piece: Piece, stream: Stream) -> None:
        if piece.text == "\\displaybreak":
            stream.match(_PENALTY)

    def discard(self, piece: Piece, stream: Stream) -> None:
        stream.match(_STAR)
        for _ in range(commands.DISCARDED[piece.text]):
            stream.argument()
        if piece.text == "\\hspace":
            self.gap = max(self.gap, Gap.SPACE)

    def brace(self, piece: Piece, stream: Stream) -> None:
        """\\underbrace{terms}_{caption}."""
        self.run(stream.argument())
        if stream.upcoming() == ("_" if piece.text == "\\underbrace" else "^"):
            stream.argument()
            if spelled(stream.argument()) in commands.TEXTS | commands.UPRIGHT:
                stream.argument()

    def plus_or_minus(self, piece: Piece, stream: Stream) -> None:
        """A sign times the symbol pm, to which an author can give a meaning."""
        sign = "-" if piece.text in ("\\mp", "∓") else "+"
        self.emit(sign, sign, piece.column)
        self.emit("name", "pm", piece.column)

    def integral(self, piece: Piece, stream: Stream) -> None:
        """\\Xint- is the usual way to draw a principal value, and PV before the sign is another."""
        if piece.text == "\\Xint":
            stream.argument()
        last = self.last
        is_marked = last.kind == "name" and last.text in _PRINCIPAL_VALUES and not self.lexicon.knows(last.text)
        if is_marked:
            self.gap = self.tokens.pop().gap
        self.emit("int", "pvint" if is_marked or piece.text == "\\Xint" else piece.text, piece.column)

    def macro(self, piece: Piece, stream: Stream) -> None:
        self.run(expansion(piece, stream))


_RULES: dict[str, Callable[[_Flattener, Piece, Stream], None]] = {
    "{": _Flattener.group,
    "&": _Flattener.ignore,
    "\\sqrt": _Flattener.root,
    "\\begin": _Flattener.begin,
    **dict.fromkeys("^_", _Flattener.script),
    **dict.fromkeys(("\\\\", "\\cr"), _Flattener.new_row),
    **dict.fromkeys(("\\rm", "\\it"), _Flattener.switch),
    **dict.fromkeys(("\\underbrace", "\\overbrace"), _Flattener.brace),
    **dict.fromkeys(("\\pm", "\\mp", "±", "∓"), _Flattener.plus_or_minus),
    **dict.fromkeys(("\\int", "\\Xint"), _Flattener.integral),
    **dict.fromkeys(commands.IGNORED, _Flattener.ignore),
    **dict.fromkeys(commands.DISCARDED, _Flattener.discard),
    **dict.fromkeys(commands.SIZES, _Flattener.size),
    **dict.fromkeys(commands.FRACTIONS, _Flattener.fraction),
    **dict.fromkeys(commands.UPRIGHT, _Flattener.font),
    **dict.fromkeys(commands.TEXTS, _Flattener.words),
    **dict.fromkeys(commands.SCRIPTS, _Flattener.script_font),
    **dict.fromkeys(commands.ACCENTS, _Flattener.accent),
    **dict.fromkeys(MACROS, _Flattener.macro),
}
