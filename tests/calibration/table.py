"""The coverage table of docs/sequences.md. `scripts/calibrate` prints it."""

import argparse
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

from calibration.coverage import TOOLS, outcome

FIRST_SEED = 2000
"""The factors in the errors were tuned on seeds below this, so the table is not flattered by them."""

NO_ANSWER = "no_singulant"
"""The family that must be refused."""


class Summary(NamedTuple):
    cases: int
    answered: int
    missed: int
    ratio: float
    digits: float

    def row(self, tool, name):
        cells = [tool, name, self.cases, self.answered, self.missed, "", ""]
        if self.answered > self.missed:
            cells[-2:] = f"{self.ratio:.0f}", f"{self.digits:.0f}"
        return "| " + " | ".join(map(str, cells)) + " |"


def summary(outcomes):
    answers = [found for found in outcomes if found is not None]
    ratio = statistics.median([ratio for found in answers for ratio in found.ratios] or [0])
    digits = statistics.median([found.digits for found in answers] or [0])
    return Summary(len(outcomes), len(answers), sum(not found.holds for found in answers), ratio, digits)


def main():
    parser = argparse.ArgumentParser(description="How often the errors of the tools for series hold.")
    parser.add_argument("tools", nargs="*", metavar="TOOL", help=", ".join(TOOLS))
    parser.add_argument("--cases", type=int, default=200, help="of each family")
    options = parser.parse_args()
    if unknown := set(options.tools) - set(TOOLS):
        parser.error(f"unknown tool {unknown.pop()}")
    seeds = range(FIRST_SEED, FIRST_SEED + options.cases)
    print("| Tool | Family | Cases | Answered | Outside the error | Error over true error | Digits |")
    print("| --- " * 7 + "|")
    with ProcessPoolExecutor() as pool:
        for tool in options.tools or TOOLS:
            ordinary = []
            for family in TOOLS[tool][1]:
                outcomes = list(pool.map(partial(outcome, tool, family), seeds))
                heading = "" if ordinary else f"`{tool}`"
                print(summary(outcomes).row(heading, family.__name__.replace("_", " ")), flush=True)
                ordinary += outcomes if family.__name__ != NO_ANSWER else []
            print(summary(ordinary).row("", "**all that have an answer**"), flush=True)


if __name__ == "__main__":
    main()
