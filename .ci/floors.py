"""Print the lowest version that pyproject.toml allows of each package needed to build, run and test asymkit."""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
project = settings["project"]
extras = project["optional-dependencies"]

for requirement in [*settings["build-system"]["requires"], *project["dependencies"], *extras["dask"], *extras["test"]]:
    if requirement.startswith("asymkit["):
        continue
    floor = re.fullmatch(r"([\w.-]+)>=([\d.]+)(,.*)?", requirement)
    if floor is None:
        sys.exit(f"pyproject.toml gives no floor for {requirement}")
    print(f"{floor[1]}=={floor[2]}")
