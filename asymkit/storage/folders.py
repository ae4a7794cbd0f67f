"""The files of a draft, which may not reach outside its folder."""

import os
from collections.abc import Sequence
from pathlib import Path

from asymkit import limits
from asymkit.errors import InputError
from asymkit.storage.editors import lines_of
from asymkit.storage.toml import bytes_of


class DraftFolder:
    """The folder of a main file. A file's name is its path from where the user stands."""

    def __init__(self, main: Path) -> None:
        self._main = main
        self._root = _followed(main.parent)
        self.found: list[Path] = []
        """The other files that have been asked for and are there."""

    def main(self) -> tuple[str, str]:
        """The name and the text of the main file."""
        # Opening a pipe would wait for ever.
        if os.path.exists(self._main) and not os.path.isfile(self._main):
            raise InputError(f"cannot read {self._main}: it is not a file")
        return str(self._main), _text(self._main)

    def first(self, names: Sequence[str]) -> tuple[str, str] | None:
        """The name and the text of the first of these files that is there. Nothing outside is ever opened."""
        refusal = None
        for name in names:
            real = _followed(self._root / name)
            if not real.is_relative_to(self._root):
                refusal = refusal or InputError(f"{name} is outside the draft's folder")
            elif os.path.isfile(real):
                self.found.append(real)
                path = self._main.parent / real.relative_to(self._root)
                return str(path), _text(path)
        if refusal:
            raise refusal
        return None


def _followed(path: Path) -> Path:
    """Where it leads, through every link and every .."""
    try:
        return Path(os.path.realpath(path))
    except (ValueError, RecursionError):
        raise InputError(f"no file can have the name {path.name!r}") from None


def _text(path: Path) -> str:
    text = "\n".join(lines_of(bytes_of(path, limits.DRAFT_BYTES), str(path), has_prose=True))
    if "\0" in text or text.startswith("%PDF-"):
        raise InputError(f"{path} is not a text file: name the .tex file")
    return text
