"""Makes the checkout's own virtual environment, with nothing but Python."""

# An older Python must get as far as the message that says it is too old.
from __future__ import annotations

import csv
import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from typing import IO, NoReturn

ROOT = Path(__file__).resolve().parent.parent
HOME = ROOT / ".venv"
PYTHON = HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

INTERRUPTED = 130
"""The exit status after Ctrl-C."""


def run(arguments: list[str], extra: str = "", folder: Path | None = None) -> NoReturn:
    """Run the environment's Python, after installing asymkit there unless that has been done to the end."""
    if sys.version_info < (3, 11):  # noqa: UP036 (this runs before anything checks the version)
        sys.exit("asymkit needs Python 3.11 or later")
    try:
        prepare(extra)
    except KeyboardInterrupt:
        print("Interrupted. The next run will finish the installation.", file=sys.stderr)
        sys.exit(INTERRUPTED)
    except OSError as error:
        sys.exit(f"The installation failed: {error}")
    if folder:
        os.chdir(folder)
    if os.name == "nt":
        sys.exit(subprocess.call([PYTHON, *arguments]))
    os.execv(PYTHON, [str(PYTHON), *arguments])


def prepare(extra: str) -> None:
    """Install asymkit with an `extra`, unless a stamp says that this was done for the present pyproject.toml."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = HOME / f"installed-{extra or 'base'}"

    def is_done() -> bool:
        return PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted

    if is_done():
        return
    print(f"Installing asymkit into {HOME} ...", file=sys.stderr)
    HOME.mkdir(exist_ok=True)
    with (HOME / "installing.lock").open("w") as lock:
        wait_for(lock)
        if not is_done():
            install(f".[{extra}]" if extra else ".", lock)
            stamp.write_text(wanted)


def wait_for(lock: IO[str]) -> None:
    """Until no other run is installing, since what it has half done would look like the remains of an interruption."""
    if os.name == "posix":
        import fcntl

        fcntl.flock(lock, fcntl.LOCK_EX)


def install(requirement: str, lock: IO[str]) -> None:
    """Each stage first looks at what is there, since an earlier run may have stopped anywhere."""

    def python(*arguments: str) -> None:
        # pip holds the lock too, in case it outlives this process.
        held = [lock.fileno()] if os.name == "posix" else []
        if subprocess.call([PYTHON, *arguments], cwd=ROOT, stdout=sys.stderr, pass_fds=held):
            sys.exit("The installation failed; the message above says why. The next run will try again.")

    if not works("import sys; sys.exit(sys.prefix == sys.base_prefix)"):
        for stale in [*HOME.glob("installed-*"), *PYTHON.parent.glob("python*")]:
            stale.unlink()
        venv.create(HOME)
    # pip takes a package for installed as soon as it has a .dist-info folder.
    for record in [*HOME.glob("lib/*/site-packages/*.dist-info"), *HOME.glob("Lib/site-packages/*.dist-info")]:
        if not is_whole(record):
            shutil.rmtree(record)
    if not works("import importlib.metadata as m; m.version('pip')"):
        python("-m", "ensurepip")
    python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", requirement)


def works(program: str) -> bool:
    """Whether the environment's Python runs it to a good end."""
    try:
        return subprocess.call([PYTHON, "-I", "-c", program], stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def is_whole(record: Path) -> bool:
    """Whether the package of a .dist-info folder was installed to the end, and still has all its files."""
    try:
        with (record / "RECORD").open(newline="", encoding="utf-8") as stream:
            files = [row[0] for row in csv.reader(stream) if row]
    except OSError:
        return False
    # The list that comes in a wheel lacks INSTALLER. pip's last step is to put its own list in the place of that.
    if f"{record.name}/INSTALLER" not in files:
        return False
    return all((record.parent / name).exists() for name in files if not name.endswith(".pyc"))
