import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (
            "constants --energy 1.1",
            "no wave has the energy 1.1: it must be from 1e-10 up to the maximum over all Stokes waves, 1.0192",
        ),
        ("constants lambda_ratio --energy 1e999", "no wave has the energy"),
        ("constants --energy 0", "no wave has the energy 0"),
        ("constants --energy 0,4", "write decimals with a point"),
        ("constants --energy nan", "not a number"),
        ("constants --energy 0.4 --steepness 0.1", "not both"),
        ("constants --digits 1000000", "from 1 to 500"),
        ("constants --digits 0", "from 1 to 500"),
        ("constants --order 31", "from 2 to 30"),
        ("constants G", "--bond"),
        ("constants F9", "choose from F0"),
        ("solve stokes --steepness 0.15", "to 0.141"),
        ("solve model --bond -1", "must be positive"),
        ("solve model --bond 1e-9", "too short to resolve: for this wave it must be from 0.0000078 to 0.066"),
        ("solve model --bond 1e-999", "too short to resolve"),
        ("solve model --bond 0.5", "highest derivative vanishes"),
        ("solve model --bond 0.001 --steepness 0.14", "too steep"),
        ("solve full --bond 1e-7", "too short to resolve"),
        ("ripples full --bond 0.00004", "must be at least"),
        ("sweep model --bond 0.002:0.001", "from low to high"),
        ("sweep model --bond 1e-900:1e-800 --points 2", "no point was solved"),
        ("sweep model --bond 0.001:0.002 --points 1e9", "from 1 to 100000"),
        ("sweep model --bond 0.001:0.002 --energy 0.1:0.2 --points 1000", "from 1 to 100000"),
        ("series --terms 100000", "from 1 to 300"),
        ("derive --order half", "from 2 to 30"),
        ("solve stokes --output wave.txt", ".csv, .npz, .mat"),
        ("solve stokes --plot nowhere/wave.png", "no directory"),
    ],
)
def test_refusals_name_the_cause_and_the_range(cli, command, message):
    assert message in cli(*command.split(), status=2)


@pytest.mark.parametrize("command", ["solve stokes --digits 500", "series --terms 300"])
def test_accuracy_that_needs_too_many_modes_is_refused(cli, command):
    assert "the limit is 65536" in cli(*command.split(), "--steepness", 0.141, status=3)


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="sets resource limits")
@pytest.mark.parametrize("command", ["constants --digits 1e999", "analyse eps*u'+u=(1+x)^(10^10)", "verify /dev/zero"])
def test_refusals_fit_under_a_cap_on_memory_and_time(command):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    run = subprocess.run(
        [sys.executable, "-m", "asymkit", *command.split()], capture_output=True, text=True, preexec_fn=cap
    )
    assert run.returncode == 2
    assert "Traceback" not in run.stderr
