"""The sections of the benchmark. Each checks that both sides reach the same answer before it gives a ratio."""

import contextlib
import math
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import baselines
import mpmath
import numpy as np

import asymkit
from asymkit.waves.constants import resonance
from asymkit.waves.model.solve import coefficients_in_doubles
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import terms_in_doubles

MOST_DIGITS = 50
"""The agreement that is reported for equal numbers: more than any race asks for."""

SAME_ACCURACY = 0.5
"""A rival's runs within this many digits of its best count as equally good, and the fastest of them is raced."""

DIGITS_AHEAD = 5
"""How many more digits asymkit must give than a rival that cannot reach any set number."""

DRAFT_SECONDS = 10
"""The goal for checking a draft of forty equations."""

BEYOND_SECONDS = 30
BEYOND_MEGABYTES = 1024
"""The goals for each answer beyond leading order."""

# A child starts with its parent's peak memory, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, usage.ru_maxrss, usage.ru_utime + usage.ru_stime)
"""


class Timing(NamedTuple):
    """The least time of a call, and what it returned."""

    seconds: float
    result: Any


class Usage(NamedTuple):
    """What a whole process took."""

    seconds: float
    megabytes: float
    processor_seconds: float


class RivalRun(NamedTuple):
    """A rival's solution at one order of its method."""

    order: int
    digits: float
    seconds: float


def timed(call: Callable[[], Any], seconds: float = 3) -> Timing:
    """The least time among as many calls as start within `seconds`, and the result.

    A span of time, not a count, so that neither side is judged on a moment when the machine was slow. asymkit forgets
    every wave before each call, but keeps its compiled kernels.
    """
    best = math.inf
    end = time.perf_counter() + seconds
    while best == math.inf or time.perf_counter() < end:
        for cached in (cold_start, coefficients_in_doubles, resonance.phase):
            cached.cache_clear()
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
    return Timing(best, result)


def process(*arguments: str) -> Usage:
    """Run a new Python process with these arguments."""
    seconds, peak, processor = subprocess.check_output([sys.executable, "-c", _METER, *arguments]).split()
    # macOS counts the peak in bytes, and Linux in kilobytes.
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return Usage(float(seconds), float(peak) / per_megabyte, float(processor))


def command(text: str) -> Usage:
    """Run asymkit's command line."""
    return process("-m", "asymkit", *shlex.split(text))


def digits(value: Any, true: Any) -> float:
    """The digits to which `value` agrees with `true`."""
    with mpmath.workdps(MOST_DIGITS + 10):
        error = abs(value / true - 1) + mpmath.mpf(10) ** -MOST_DIGITS
        return float(min(-mpmath.log10(error), MOST_DIGITS))


def line(work: str, ours: float, theirs: float, goal: float, note: str) -> None:
    """Print one race. `goal` is how many times faster asymkit is meant to be."""
    ratio = theirs / ours
    verdict = "met" if ratio >= goal else "MISSED"
    print(f"{work:52} {ours:7.3f} s {theirs:8.3f} s {ratio:8.1f}x  (goal {goal:.3g}x, {verdict})  {note}", flush=True)


def precision() -> None:
    """Against Newton's method in mpmath, which is given the solution in doubles and the same grid."""
    ours, wave = timed(lambda: asymkit.solve_stokes(digits=30))
    start = cold_start(select(None, None))
    padding = [0.0] * (wave.modes - len(start.x))
    guess = [*start.x, *padding]
    theirs, froude = timed(lambda: baselines.mpmath_newton(guess, start.grid.stretch, "0.4", 30))
    note = f"{wave.modes} modes; agree to {digits(froude, wave.F):.0f} digits"
    line("Stokes wave, 30 digits: mpmath Newton", ours, theirs, goal=50, note=note)


def paper() -> None:
    """Against the paper's method, dense collocation: for the first two terms, and for a sweep of the model."""
    method = baselines.Collocation()
    theirs, base = timed(lambda: method.base(0.4))
    true = asymkit.constants("F1", digits=30).F1
    ours, (_, correction) = timed(lambda: terms_in_doubles(select(None, None), 2))
    note = f"F1 to {digits(correction[0], true):.0f} digits against {digits(base[-1], true):.0f}"
    line("Stokes wave and O(B) term: fsolve on 1024 points", ours, theirs, goal=300, note=note)
    ours = timed(lambda: asymkit.constants(["F0", "F1"])).seconds
    print(f"  with 15 digits confirmed by two runs in balls: {ours:.3f} s, {theirs / ours:.0f}x")

    theirs, troughs = timed(lambda: method.sweep(base, np.linspace(0.001, 0.002, 501)))
    ours, result = timed(lambda: asymkit.sweep("model", "0.001:0.002", 501))
    agreements = [digits(value, row["qbar_trough"]) for value, row in zip(troughs, result.rows, strict=True)]
    note = f"agree to {np.median(agreements):.0f} digits"
    line("501-point sweep: dense collocation on 1024 points", ours, theirs, goal=30, note=note)
    whole = min(command("sweep model --bond 0.001:0.002 --points 501").seconds for _ in range(2))
    line("the same, with asymkit's start-up", whole, theirs, goal=10, note="")


def _speed(steepness: float) -> Any:
    """The speed of a Stokes wave in the rivals' units, g = k = 1."""
    with mpmath.workdps(40):
        return asymkit.solve_stokes(steepness=steepness, digits=30).F * mpmath.sqrt(2 * mpmath.pi)


def _stokes_seconds(steepness: float, wanted: int) -> float:
    return timed(partial(asymkit.solve_stokes, steepness=steepness, digits=wanted)).seconds


def _race_ssgw(rival: Callable[..., Any], steepness: float, wanted: int, goal: float) -> None:
    """SSGW is timed on the smallest grid on which it reaches `wanted` digits."""
    true = _speed(steepness)
    ours = _stokes_seconds(steepness, wanted)
    sizes = []
    for power in range(7, 14):
        sizes += [2 * 2**power, 3 * 2**power]
    tolerance = 10.0 ** -(wanted + 1)
    for size in sizes:
        # Its first arguments are kd and kH/2.
        theirs, wave = timed(partial(rival, math.inf, math.pi * steepness, size, tolerance))
        if digits(wave.ce, true) >= wanted:
            line(f"steepness {steepness}, {wanted} digits: SSGW", ours, theirs, goal, f"it needs N = {size}")
            return
    print(f"SSGW did not reach {wanted} digits at steepness {steepness}")


def ssgw() -> None:
    """Against Petviashvili's iteration for Babenko's equation (Clamond and Dutykh 2018)."""
    try:
        from ssgw import SSGW
    except ImportError:
        print("SSGW is not importable, and is skipped: put wavesgroup/ssgw from GitHub on PYTHONPATH")
        return
    _race_ssgw(SSGW, steepness=0.13, wanted=13, goal=3)
    _race_ssgw(SSGW, steepness=0.14, wanted=9, goal=10)


def _raschii_runs(steepness: float) -> list[RivalRun]:
    """raschii at each order at which it gives a wave."""
    from raschii import FentonWave

    true = _speed(steepness)
    runs = []
    for order in (5, 10, 15, 20, 25, 30, 40):
        # A depth of -1 is its sign for deep water.
        solve = partial(FentonWave, height=steepness, depth=-1, length=1, N=order, g=2 * math.pi)
        try:
            seconds, wave = timed(solve, seconds=1)
        except Exception:  # It fails in several ways at high orders.
            continue
        runs.append(RivalRun(order, digits(wave.c, true), seconds))
    return runs


def raschii() -> None:
    """Against the Fourier stream-function method (Rienecker and Fenton 1981)."""
    for steepness in (0.08, 0.13):
        runs = _raschii_runs(steepness)
        best = max(run.digits for run in runs)
        good = [run for run in runs if run.digits > best - SAME_ACCURACY]
        rival = min(good, key=lambda run: run.seconds)
        wanted = math.ceil(best) + DIGITS_AHEAD
        note = f"{wanted} digits against {rival.digits:.1f} at its best, N = {rival.order}"
        line(f"steepness {steepness}: raschii", _stokes_seconds(steepness, wanted), rival.seconds, goal=1, note=note)


def startup() -> None:
    """Against the least that any program with this command line must do."""
    ours = min(command("--help").seconds for _ in range(15))
    theirs = min(process("-c", "import click").seconds for _ in range(15))
    line("asymkit --help: importing click", ours, theirs, goal=1 / 3, note=f"{ours / theirs:.1f} times as long")


def draft() -> None:
    """Check a draft of forty equations, as a whole command. Just those that are marked as errata must differ."""
    claims = Path(__file__).parent / "draft" / "claims.toml"
    result = asymkit.verify(claims)
    assert len(result.claims) == 40
    assert all(claim.verdict == ("differs" if claim.erratum else "agrees") for claim in result.claims), result.text()
    with tempfile.TemporaryDirectory() as folder:
        for title, options in (("", []), (", with a report", ["--output", f"{folder}/report.html"])):
            run = min(process("-m", "asymkit", "verify", str(claims), *options) for _ in range(3))
            outcome = "met" if run.seconds < DRAFT_SECONDS else "MISSED"
            print(
                f"{'a draft of 40 equations' + title:52} {run.seconds:7.1f} s  {outcome} (goal {DRAFT_SECONDS} s); "
                f"{run.processor_seconds:.1f} s of processor time, {run.megabytes:.0f} MB",
                flush=True,
            )


def beyond() -> None:
    """The time and memory of the corrections, of the switched term and of the corrected ripples, as whole commands."""
    examples = Path(__file__).parent.parent / "examples"
    cubic = """"eps*y' + y^3 = x*(1 + x/4)" --leading "(x*(1 + x/4))^(1/3)" --at 0.5"""
    for text in (
        f"analyse {cubic} --corrections 3",
        "analyse airy.toml --corrections 3",
        "analyse painleve1.toml --corrections 3",
        "analyse forced_kdv.toml --at 0.5 --corrections 3",
        "analyse akylas_yang.toml --at 0.5 --corrections 3",
        """analyse "eps^2*u'' + u = sech(x)" --at 3 --eps 0.1""",
        *(f"analyse forced_kdv.toml --at 3 --eps {eps}" for eps in (0.1, 0.05, 0.024)),
        *(f"analyse akylas_yang.toml --at 3 --eps {eps}" for eps in (0.1, 0.05, 0.024)),
        "constants --corrections 3",
        "ripples full --energy 0.25 --bond 0.00088",
        "ripples full --energy 0.4 --bond 0.0005",
        "ripples full --energy 0.6 --bond 0.00029",
        "series model --terms 40",
    ):
        with contextlib.chdir(examples):
            run = command(text)
        outcome = "met" if run.seconds < BEYOND_SECONDS and run.megabytes < BEYOND_MEGABYTES else "MISSED"
        print(f"  {text:92} {run.seconds:5.1f} s {run.megabytes:4.0f} MB  {outcome}", flush=True)


def series() -> None:
    """How the cost of the series grows with its length."""
    # The first call compiles the kernels.
    asymkit.series(terms=3)
    times = [timed(partial(asymkit.series, terms=count, digits=20)).seconds for count in (15, 30, 60)]
    listed = ", ".join(f"{seconds:.1f} s" for seconds in times)
    doubling = times[2] / times[1]
    print(f"series, 15, 30 and 60 terms to 20 digits: {listed}; the last doubling costs {doubling:.1f} times")


def growth() -> None:
    """The time and memory of each command, on a small problem and on one ten times its size."""
    idle = command("solve stokes --digits 1")
    print(
        "At ten times the size, as whole processes, "
        f"of which start-up is {idle.seconds:.1f} s and {idle.megabytes:.0f} MB:"
    )
    for template, small, large in (
        ("constants --digits {}", 15, 150),
        ("solve stokes --digits {}", 50, 500),
        ("solve stokes --steepness {}", 0.1397, 0.141),
        ("solve model --bond {}", 0.0001, 0.00001),
        ("series --terms {}", 10, 100),
        ("sweep model --bond 0.001:0.002 --points {}", 501, 5001),
    ):
        runs = [command(template.format(size)) for size in (small, large)]
        title = template.format(f"{small} -> {large}")
        costs = " -> ".join(f"{run.seconds:5.1f} s {run.megabytes:4.0f} MB" for run in runs)
        print(f"  {title:56} {costs}", flush=True)


SECTIONS = {
    section.__name__: section for section in (precision, paper, ssgw, raschii, startup, draft, beyond, series, growth)
}


def main(names: list[str]) -> None:
    """Run the named sections, or all of them."""
    for name in names:
        if name not in SECTIONS:
            sys.exit(f"unknown section {name}: choose from {', '.join(SECTIONS)}")
    print(f"{'work: rival':52} {'asymkit':>9} {'rival':>10} {'ratio':>9}")
    for name in names or SECTIONS:
        SECTIONS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
