"""How a solver is called on a track."""

from hacklab.running.process import Command
from hacklab.solvers.solver import Solver
from hacklab.tracks.rules.rules import Call, Rules
from hacklab.tracks.track import Track


def command_for(solver: Solver, track: Track, rules: Rules, call: Call, *flags: str) -> Command:
    """The command of one run. `flags` go to the base or a hack, beside the track's own."""
    *start, last = solver.template(call.proof)
    own = () if solver.kind == "external" else (*track.solver_flags, *flags)
    if any("BENCHNAMENOPATH" in word for word in solver.command):
        (call.folder / call.instance.name).symlink_to(call.instance)
    return Command(
        argv=rules.command_line((*start, *own, last), call),
        env={**rules.variables(call), **solver.env},
        readable=(*solver.readable, call.instance),
    )
