"""The constants of the exponential asymptotics: their names, and the result that holds them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from asymkit.results import Columns, Result, plain
from asymkit.version import __version__

MEANINGS = {
    "F0": "Froude number of the Stokes wave",
    "F1": "its O(B) correction",
    "steepness": "height over wavelength",
    "fstar_im": "Im f*, the height of the branch point",
    "re_chi": "Re chi on the surface: ripples go like exp(-Re chi/B)",
    "c_abs": "|c|, where q0 ~ c (f - f*)^(1/4)",
    "gamma": "late terms go like Gamma(n + gamma)",
    "G0": "G = G0 - G1/B",
    "G1": "G = G0 - G1/B",
    "G": "the ripple's phase from crest to trough",
    "limit_model": "limit of the model's inner terms over Gamma(n + gamma)",
    "limit_full": "the same for the full problem",
    "lambda_model": "Lambda for the model",
    "lambda_full": "Lambda for the full problem",
    "lambda_ratio": "lambda_model / lambda_full",
}

CORRECTIONS = {"full": "corrections", "model": "corrections_model"}
"""The name of each problem's list of corrections to Λ."""


@dataclass(frozen=True)
class Constants(Result, Mapping[str, Any]):
    """The constants that were asked for, as attributes and by name.

    Attributes
    ----------
    F0, F1
        The first terms of the Froude number's series (3.1).
    steepness
        That of the Stokes wave.
    fstar_im, c_abs
        Im f* and |c|, where q₀ ~ c (f - f*)^p. For water p = 1/4.
    re_chi
        The singulant at the crest, (5.9).
    gamma
        γ of (5.3) and (5.5a), as an exact `Fraction`.
    G0, G1, G
        The ripple's phase (5.8), G = G0 - G1/B.
    limit_model, limit_full
        The limits of the inner coefficients over Γ(n + γ).
    lambda_model, lambda_full, lambda_ratio
        Λ of (5.4b) for the model and for the full problem, and their ratio (5.6).
    corrections, corrections_model
        For the full problem and for the model, rows of `power`, `log` and `coefficient`. At the crest, Λ becomes
        Λ (1 + Σ coefficient B^power (-log B)^log).
    """

    _values: Mapping[str, Any]

    def _table(self) -> Columns:
        """One row. Each correction has a column, named as in ``corrections_2_over_5`` or ``corrections_2_log1``."""
        columns = {name: [value] for name, value in self.items() if name in MEANINGS}
        for name in CORRECTIONS.values():
            for row in self.get(name, ()):
                suffix = f"_log{row['log']}" if row["log"] else ""
                columns[f"{name}_{row['power']}{suffix}".replace("/", "_over_")] = [row["coefficient"]]
        return columns

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, name: str) -> Any:
        if name in (*MEANINGS, *CORRECTIONS.values()) and name in self._values:
            return self._values[name]
        raise AttributeError(f"{name} is not among the constants that were computed")

    def __repr__(self) -> str:
        return f"Constants({', '.join(f'{name}={value}' for name, value in self.items())})"

    def to_dict(self) -> dict[str, Any]:
        return {"version": __version__, "inputs": plain(self.inputs), **plain(self._values)}
