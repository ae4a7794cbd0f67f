"""The sections of the benchmark. Each checks that both sides reach the same answer before it gives a ratio."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import baselines
import mpmath
import numpy as np

import asymkit
from asymkit.waves.constants import resonance
from asymkit.waves.model.solve import double_base
from asymkit.waves.parameters import select
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import first_terms


def timed(call: Callable[[], Any], seconds: float = 3) -> tuple[float, Any]:
    """The least time among as many calls as start within `seconds`, and the result.

    A span of time, not a count, so that neither side is judged on a moment when the machine was slow. asymkit forgets
    every wave before each call, but keeps its compiled kernels.
    """
    best, end = math.inf, time.perf_counter() + seconds
    while best == math.inf or time.perf_counter() < end:
        for cached in (cold_start, double_base, resonance.phase):
            cached.cache_clear()
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
    return best, result


# A child starts with its parent's peak memory, so a small process stands between.
_METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def process(*arguments: str) -> tuple[float, float]:
    """The seconds and megabytes of a new Python process."""
    seconds, size = map(float, subprocess.check_output([sys.executable, "-c", _METER, *arguments]).split())
    return seconds, size / (2**20 if sys.platform == "darwin" else 2**10)


def digits(value: Any, true: Any) -> float:
    with mpmath.workdps(60):
        return float(min(-mpmath.log10(abs(value / true - 1) + mpmath.mpf(10) ** -50), 50))


def line(work: str, ours: float, theirs: float, goal: float, note: str) -> None:
    verdict = "met" if theirs / ours >= goal else "MISSED"
    print(
        f"{work:52} {ours:7.3f} s {theirs:8.3f} s {theirs / ours:8.1f}x  (goal {goal:.3g}x, {verdict})  {note}",
        flush=True,
    )


def precision() -> None:
    ours, wave = timed(lambda: asymkit.solve_stokes(digits=30))
    system, x = cold_start(select(None, None))
    guess = [*x, *[0.0] * (wave.modes - len(x))]
    theirs, froude = timed(lambda: baselines.mpmath_newton(guess, system.grid.stretch, "0.4", 30))
    line(
        "Stokes wave, 30 digits: mpmath Newton",
        ours,
        theirs,
        50,
        f"{wave.modes} modes; agree to {digits(froude, wave.F):.0f} digits",
    )


def paper() -> None:
    method = baselines.Collocation()
    theirs, base = timed(lambda: method.base(0.4))
    true = asymkit.constants("F1", digits=30).F1
    ours, (_, vectors) = timed(lambda: first_terms(select(None, None), 2))
    accuracy = f"F1 to {digits(vectors[1][0], true):.0f} digits against {digits(base[-1], true):.0f}"
    line("Stokes wave and O(B) term: fsolve on 1024 points", ours, theirs, 300, accuracy)
    ours, _ = timed(lambda: asymkit.constants(["F0", "F1"]))
    print(f"  with 15 digits confirmed by two runs in balls: {ours:.3f} s, {theirs / ours:.0f}x")
    theirs, troughs = timed(lambda: method.sweep(base, np.linspace(0.001, 0.002, 501)))
    ours, result = timed(lambda: asymkit.sweep("model", "0.001:0.002", 501))
    agreement = np.median([digits(value, row["qbar_trough"]) for value, row in zip(troughs, result.rows, strict=True)])
    line("501-point sweep: dense collocation on 1024 points", ours, theirs, 30, f"agree to {agreement:.0f} digits")
    whole = min(
        process("-m", "asymkit", "sweep", "model", "--bond", "0.001:0.002", "--points", "501")[0] for _ in range(2)
    )
    line("the same, with asymkit's start-up", whole, theirs, 10, "")


def _speed(steepness: float) -> Any:
    with mpmath.workdps(40):
        return asymkit.solve_stokes(steepness=steepness, digits=30).F * mpmath.sqrt(2 * mpmath.pi)


def ssgw() -> None:
    try:
        from ssgw import SSGW
    except ImportError:
        print("SSGW is not importable, and is skipped: put wavesgroup/ssgw from GitHub on PYTHONPATH")
        return
    for steepness, wanted, goal in ((0.13, 13, 3), (0.14, 9, 10)):
        true = _speed(steepness)
        ours, _ = timed(lambda s=steepness, d=wanted: asymkit.solve_stokes(steepness=s, digits=d))
        for size in (k << power for power in range(7, 14) for k in (2, 3)):
            arguments = math.inf, math.pi * steepness, size, 10.0 ** -(wanted + 1)
            theirs, wave = timed(lambda a=arguments: SSGW(*a))
            if digits(wave.ce, true) >= wanted:
                line(f"steepness {steepness}, {wanted} digits: SSGW", ours, theirs, goal, f"it needs N = {size}")
                break
        else:
            print(f"SSGW did not reach {wanted} digits at steepness {steepness}")


def raschii() -> None:
    from raschii import FentonWave

    for steepness in (0.08, 0.13):
        true, runs = _speed(steepness), []
        for order in (5, 10, 15, 20, 25, 30, 40):
            try:
                seconds, wave = timed(
                    lambda s=steepness, n=order: FentonWave(height=s, depth=-1, length=1, N=n, g=2 * math.pi), 1
                )
            except Exception:  # It fails in several ways at high orders.
                continue
            runs.append((digits(wave.c, true), seconds, order))
        best = max(run[0] for run in runs)
        reached, theirs, order = min((run for run in runs if run[0] > best - 0.5), key=lambda run: run[1])
        wanted = math.ceil(best) + 5
        ours, _ = timed(lambda s=steepness, d=wanted: asymkit.solve_stokes(steepness=s, digits=d))
        line(
            f"steepness {steepness}: raschii",
            ours,
            theirs,
            1,
            f"{wanted} digits against {reached:.1f} at its best, N = {order}",
        )


def startup() -> None:
    ours, theirs = (
        min(process(*a)[0] for _ in range(15)) for a in (("-m", "asymkit", "--help"), ("-c", "import click"))
    )
    line("asymkit --help: importing click", ours, theirs, 1 / 3, f"{ours / theirs:.1f} times as long")


def series() -> None:
    asymkit.series(terms=3)
    times = [timed(lambda m=m: asymkit.series(terms=m, digits=20))[0] for m in (15, 30, 60)]
    print(
        f"series, 15, 30 and 60 terms to 20 digits: {', '.join(f'{t:.1f} s' for t in times)}; "
        f"the last doubling costs {times[2] / times[1]:.1f} times"
    )


def growth() -> None:
    idle = process("-m", "asymkit", "solve", "stokes", "--digits", "1")
    print(f"At ten times the size, as whole processes, of which start-up is {idle[0]:.1f} s and {idle[1]:.0f} MB:")
    for command, *sizes in (
        ("constants --digits {}", 15, 150),
        ("solve stokes --digits {}", 50, 500),
        ("solve stokes --steepness {}", 0.1397, 0.141),
        ("solve model --bond {}", 0.0001, 0.00001),
        ("series --terms {}", 10, 100),
        ("sweep model --bond 0.001:0.002 --points {}", 501, 5001),
    ):
        runs = [process("-m", "asymkit", *command.format(size).split()) for size in sizes]
        print(
            f"  {command.format(' -> '.join(map(str, sizes))):56}",
            " -> ".join(f"{s:5.1f} s {m:4.0f} MB" for s, m in runs),
            flush=True,
        )


SECTIONS = {section.__name__: section for section in (precision, paper, ssgw, raschii, startup, series, growth)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SECTIONS):
        sys.exit(f"unknown section {unknown.pop()}: choose from {', '.join(SECTIONS)}")
    print(f"{'work: rival':52} {'asymkit':>9} {'rival':>10} {'ratio':>9}")
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
