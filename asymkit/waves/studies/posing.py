"""From the arguments that the public studies share to the problem that they name."""

from asymkit.inputs import Number, choice
from asymkit.waves.equations import Equations
from asymkit.waves.model.solve import is_published
from asymkit.waves.parameters import select
from asymkit.waves.studies.full_problem import FullProblem
from asymkit.waves.studies.model_problem import ModelProblem
from asymkit.waves.studies.problem import StudiedProblem
from asymkit.waves.theory.model import Truncation


def pose(
    name: str,
    energy: Number | None,
    steepness: Number | None,
    order: int,
    energy_condition: str,
    extra_orders: int,
    whole_forcing: bool,
    equations: Equations,
) -> StudiedProblem:
    """Check the arguments, those of the model too if the problem is the full one."""
    choice(name, (ModelProblem.name, FullProblem.name), "problem")
    selection = select(energy, steepness, equations)
    truncation = Truncation(order, extra_orders, whole_forcing, equations)
    published = is_published(energy_condition)
    if name == ModelProblem.name:
        return ModelProblem(selection, truncation, published)
    return FullProblem(selection, truncation)
