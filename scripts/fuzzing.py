"""Fuzz the readers with atheris. A finding is an input that is slow, or raises anything but InputError.

The seeds are the strings in the readers' own tests. Each target runs in a process of its own, one at a time.
"""

import argparse
import ast
import json
import re
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent / "tests"
SOURCES = {
    **dict.fromkeys(("text", "latex", "mathematica", "matlab", "python", "detected"), "notation/reading"),
    "ode": "odes",
    **dict.fromkeys(("draft", "macros"), "notation/drafts"),
}
"""The targets, each with the folder of tests that its seeds come from."""

SLOW = 5
"""Seconds of processor time for one input. Instrumented code is about five times slower than the real one."""

STUCK = 60
"""Seconds after which an input is given up. That ends the run of its target."""

LONGEST = 600
"""The bytes of an input."""

Target = Callable[[str], object]


def formula_target(notation: str | None) -> Target:
    """Read a claim. Its length chooses what it is about, so that each kind of vocabulary is tried."""
    from asymkit.checking.waves import waves
    from asymkit.notation.reading.formula import Conventions, read_formula

    vocabularies = [waves({}).vocabulary(name) for name in ("late_terms", "recurrence", "energy", "late_terms")]
    conventions = [Conventions(notation), Conventions(notation, {"sigma": "chi", "u": "q", "W": "1/B"})]

    def target(text: str) -> None:
        read_formula(text, vocabularies[len(text) % len(vocabularies)], conventions[len(text) % 5 == 0])

    return target


def target_for(name: str) -> Target:
    """The function that reads one input."""
    from asymkit.errors import InputError
    from asymkit.notation.drafts.draft import Draft
    from asymkit.odes.posing import pose

    def draft(text: str) -> None:
        found = Draft("draft.tex", text)
        for label in found.labels:
            with suppress(InputError):
                found.equations(label)

    def macros(text: str) -> None:
        Draft("draft.tex", text).expanded(text[len(text) // 2 :])

    def ode(text: str) -> None:
        equation, _, leading = text.partition("\n")
        pose({"equation": equation}, leading=leading or None, parameters={"k": 2}, functions={"g(s)": "s^2"})

    others = {"draft": draft, "macros": macros, "ode": ode}
    return others.get(name) or formula_target(None if name == "detected" else name)


def fuzz(name: str, folder: Path, seconds: int) -> None:
    """Run one target, and append the first finding at each place to the file `findings`. This never returns."""
    import atheris

    with atheris.instrument_imports(include=["asymkit.notation", "asymkit.odes"]):
        from asymkit.errors import InputError

        target = target_for(name)
    seen = set()

    def attempt(data: bytes) -> None:
        text = data.decode(errors="ignore")
        start = time.process_time()
        fault = None
        try:
            target(text)
        except InputError:
            pass
        except Exception as error:
            place = [frame for frame in traceback.extract_tb(error.__traceback__) if "asymkit" in frame.filename][-1]
            fault = f"{type(error).__name__} at {Path(place.filename).name}:{place.lineno}"
        if (spent := time.process_time() - start) > SLOW:
            fault = fault or f"slow, {spent:.0f} s"
        if fault and fault not in seen:
            seen.add(fault)
            with (folder / "findings").open("a") as findings:
                print(f"  {fault}: {json.dumps(text)}", file=findings)

    options = {"max_total_time": seconds, "max_len": LONGEST, "timeout": STUCK, "print_final_stats": 1}
    flags = [f"-{option}={value}" for option, value in options.items()]
    atheris.Setup([name, str(folder / "corpus"), f"-artifact_prefix={folder}/", *flags], attempt)
    atheris.Fuzz()


def sow(name: str, corpus: Path) -> None:
    """Write a seed for each string in the tests. One that is only a formula is also put in a display."""
    corpus.mkdir(parents=True, exist_ok=True)
    seeds = set()
    for path in (TESTS / SOURCES[name]).rglob("*.py"):
        constants = [node.value for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Constant)]
        seeds |= {value for value in constants if isinstance(value, str) and len(value) <= LONGEST}
    if name == "draft":
        seeds |= {rf"\begin{{align}}{seed}\label{{a}}\end{{align}}" for seed in seeds if r"\label" not in seed}
    for number, seed in enumerate(sorted(seeds)):
        (corpus / f"seed{number}").write_bytes(seed.encode(errors="ignore"))


def findings_of(name: str, folder: Path, seconds: int) -> bool:
    """Fuzz one target, print what happened, and say whether anything was found."""
    sow(name, folder / "corpus")
    (folder / "findings").write_text("")
    command = [sys.executable, __file__, name, "--seconds", str(seconds), "--keep", str(folder.parent), "--child"]
    run = subprocess.run(command, capture_output=True, text=True, errors="replace")
    findings = (folder / "findings").read_text().splitlines()
    if run.returncode:
        stuck = [json.dumps(path.read_text(errors="ignore")) for path in folder.glob("*-*")]
        findings.append(f"  stopped with status {run.returncode}: {', '.join(stuck) or run.stderr[-2000:]}")
    executions = re.findall(r"number_of_executed_units: *(\d+)", run.stderr) or ["no"]
    print(f"{name}: {executions[-1]} executions, {len(findings)} findings", *findings, sep="\n", flush=True)
    return bool(findings)


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/fuzz", description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"any of {', '.join(SOURCES)}; by default all")
    parser.add_argument("--seconds", type=int, default=120, help="for each target; by default 120")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the inputs there, and go on from them")
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.targets) - set(SOURCES):
        parser.error(f"there is no target {min(unknown)}")
    if options.child:
        fuzz(options.targets[0], options.keep / options.targets[0], options.seconds)
    with tempfile.TemporaryDirectory() as scratch:
        home = options.keep or Path(scratch)
        found = [findings_of(name, home / name, options.seconds) for name in options.targets or SOURCES]
    sys.exit(any(found))


if __name__ == "__main__":
    main()
