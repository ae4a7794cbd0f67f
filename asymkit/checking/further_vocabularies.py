"""The symbols of a claim about the further amplitudes or the further inner terms."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import Jet, term
from asymkit.asymptotics.amplitudes import amplitude
from asymkit.asymptotics.further_report import coefficients_of
from asymkit.asymptotics.inner_expansion import MOST_TERMS
from asymkit.asymptotics.late_orders import Q
from asymkit.asymptotics.letters import Letters
from asymkit.checking.further import AMPLITUDES, Topic
from asymkit.notation.reading.vocabulary import Vocabulary


def with_further_names(
    vocabulary: Vocabulary,
    name: str,
    topic: Topic,
    letters: Letters,
    leading: Jet,
    stems: Sequence[str],
    taken: Collection[str] = (),
) -> Vocabulary:
    """For a claim about the equation `name`.

    `leading` is the series of the coefficients of U, `stems` are the names that an author may have for U itself, and
    the names that are `taken` keep the meanings that a problem gives them.
    """
    if topic.kind == AMPLITUDES:
        return _of_amplitudes(vocabulary, topic.last, letters, taken)
    if name.startswith("inner_expansion"):
        stems = [letters.U.name]
    elif not name.startswith("inner"):
        return _of_coefficients(vocabulary, letters, leading, stems)
    aliases: dict[str, sp.Expr] = {}
    for stem in stems:
        aliases |= dict.fromkeys((stem, f"{stem}0"), letters.U)
        aliases |= {f"{stem}{place}": term(letters.U, place) for place in range(1, MOST_TERMS + 1)}
    series = {**vocabulary.series, **dict.fromkeys(stems, letters.U)}
    return replace(vocabulary, aliases={**vocabulary.aliases, **aliases}, series=series)


def _of_amplitudes(vocabulary: Vocabulary, count: int, letters: Letters, taken: Collection[str]) -> Vocabulary:
    """Q₁ is here a further amplitude, and not the Q of one half-plane. Qₖ and Qₙ are the one that is claimed."""
    aliases: dict[str, sp.Expr] = {"k": sp.Integer(count), "n": sp.Integer(count), letters.C.name: letters.C}
    for k in range(count + 1):
        aliases |= dict.fromkeys((f"Q{k}", f"Q{k}_a"), amplitude(k))
    aliases |= {term(letters.C, k).name: term(letters.C, k) for k in range(1, count + 1)}
    free = {alias: value for alias, value in aliases.items() if alias not in {*taken, str(vocabulary.variable)}}
    sides = {mark: side for mark, side in vocabulary.sides.items() if mark not in aliases}
    series = {**vocabulary.series, Q.name: Q}
    return replace(vocabulary, aliases={**vocabulary.aliases, **free}, series=series, sides=sides)


def _of_coefficients(vocabulary: Vocabulary, letters: Letters, leading: Jet, stems: Sequence[str]) -> Vocabulary:
    """Ua[n] may also be written U1[n], and U[n] as U0[n]."""
    series = dict(vocabulary.series)
    for stem in stems:
        series |= dict.fromkeys((stem, f"{stem}0"), leading)
        for place in range(1, MOST_TERMS + 1):
            if term(letters.U, place).name in vocabulary.names:
                own = coefficients_of(letters.U, place)
                series |= dict.fromkeys((own.name, f"{stem}{place}"), own)
    # In a recurrence, q1 is a coefficient of U.
    aliases = {f"{stem}{index}": term(leading, index) for stem in stems for index in range(MOST_TERMS + 1)}
    return replace(vocabulary, series=series, aliases={**vocabulary.aliases, **aliases})
