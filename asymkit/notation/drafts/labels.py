"""What each label of a draft stands on."""

from dataclasses import dataclass, field

from asymkit.notation.drafts.displays import Display
from asymkit.notation.drafts.tokens import Token


@dataclass
class Label:
    r"""One \label."""

    token: Token
    displays: list[Display] = field(default_factory=list)
    """Its own, or all those of its subequations. There is none for the label of a section or a figure."""
    position: int | None = None
    """Among the tokens of its display, if it stands in one."""
    rank: tuple[int, int] | None = None
    r"""If it follows \refstepcounter: its index among such labels before the display, and their number.

    That is how authors number several equations in one line as (3a–c).
    """


class Labels:
    """Is told of displays and labels in the order of the draft, and pairs them."""

    def __init__(self) -> None:
        self.found: dict[str, list[Label]] = {}
        self.display: Display | None = None
        """The one that is open."""
        self._subequations: list[Display] | None = None
        self._stepped: list[Label] = []
        self._has_stepped = False

    def begin_display(self, display: Display) -> None:
        self.abandon_display()
        self.display = display
        if self._subequations is not None:
            self._subequations.append(display)
        for index, label in enumerate(self._stepped):
            label.displays = [display]
            label.rank = (index, len(self._stepped))
        self._stepped = []
        self._has_stepped = False

    def end_display(self) -> None:
        self.display = None

    def abandon_display(self) -> None:
        """Something has come that cannot stand in a display."""
        if self.display:
            self.display.spoil(f"its {self.display.name} is never closed")
        self.display = None

    def begin_subequations(self) -> None:
        self._subequations = []

    def end_subequations(self) -> None:
        self._subequations = None
        self._stepped = []

    def step(self, counter: str) -> None:
        r"""\refstepcounter{counter}."""
        self._has_stepped = counter == "equation" and not self.display

    def add(self, name: str, token: Token) -> None:
        label = Label(token)
        self.found.setdefault(name, []).append(label)
        if self.display:
            label.displays = [self.display]
            label.position = len(self.display.tokens)
        elif self._has_stepped:
            self._stepped.append(label)
            self._has_stepped = False
        elif self._subequations is not None:
            label.displays = self._subequations  # The same list, so that it gains the later displays too.
