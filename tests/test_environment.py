"""scripts/environment.py, on a small project that needs nothing from a registry."""

import shutil
import subprocess
import sys

import pytest

BACKEND = """
import zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    files = {
        "small.py": "print('it runs')",
        "small-1.dist-info/METADATA": "Metadata-Version: 2.1\\nName: small\\nVersion: 1\\n",
        "small-1.dist-info/WHEEL": "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n",
        "small-1.dist-info/RECORD": "",
    }
    with zipfile.ZipFile(f"{folder}/small-1-py3-none-any.whl", "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)
    return "small-1-py3-none-any.whl"
"""


@pytest.mark.slow
def test_a_run_recovers_from_what_an_interrupted_one_left(root, tmp_path):
    shutil.copytree(root / "scripts", tmp_path / "scripts")
    (tmp_path / "backend.py").write_text(BACKEND)
    (tmp_path / "pyproject.toml").write_text('[build-system]\nrequires=[]\nbuild-backend="backend"\nbackend-path=["."]')
    home = tmp_path / ".venv"

    def run():
        program = "import environment; environment.run(['-m', 'small'])"
        done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path / "scripts", capture_output=True, text=True)
        assert done.stdout == "it runs\n", done.stderr

    # Stopped before pip was put in.
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", home], check=True)
    run()
    # Stopped in copying Python, and in unpacking a package. A file of the user's own must survive.
    (home / "installed-base").unlink()
    (home / "mine").touch()
    for python in home.glob("*/python*"):
        if python.parent.name in ("bin", "Scripts"):
            python.unlink()
            python.touch()
    next(home.glob("**/pip/_internal/cli/main.py")).unlink()
    run()
    assert (home / "mine").exists()
