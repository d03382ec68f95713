"""Gets a hack ready to stand in for `minisat`."""

from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.lab.context import Context, lab_around
from hacklab.solvers.options import option_flags


def stand_in(spelling: str, lab: str | None = None) -> tuple[list[str], dict[str, str]]:
    """Build the hack, and return the flags and variables with which `base_solver` is that hack."""
    context = Context(Path(lab).expanduser().absolute() if lab else lab_around(Path.cwd()))
    solver = context.resolver().resolve(spelling)
    if solver.kind == "external" or solver.seats or context.collection.base.other:
        cause = f"{spelling} is not a hack of hacklab's own base."
        raise InputError(cause, "Let HACKLAB_HACK name one, such as lbd or lbd+ema.")
    return option_flags(solver.options) + ["-interpreted"] * (not solver.compiled), dict(solver.env)
