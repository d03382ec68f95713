"""A profile of one solver beside another, and of a hack's lines alone."""

from collections.abc import Sequence
from pathlib import Path
from threading import Event

from hacklab.hacks.patched import Patched
from hacklab.insight.profile.sampling import take_samples, units_to_watch
from hacklab.insight.profile.shares import LineShare, Profile, Shares, function_shares, phase_shares
from hacklab.insight.watched_run import Progress, side_by_side
from hacklab.suites.instance import Instance


def profile(
    solvers: Sequence[Patched],
    instances: Sequence[Instance],
    flags: Sequence[str],
    timeout: float,
    progress: Progress,
    cancel: Event,
) -> Profile:
    """`solvers` has the hack first and the base last, or one solver alone."""
    units, files = units_to_watch(*solvers), [instance.path for instance in instances]

    def shares_of(patched: Patched) -> Shares:
        samples = take_samples(patched, units, files, flags, timeout, cancel, progress)
        return Shares(patched, samples)

    found = side_by_side(shares_of, solvers, cancel)
    hack, base = found[0], found[-1]
    return Profile(
        solver=solvers[0].name,
        against=solvers[-1].name,
        instances=tuple(instance.name for instance in instances),
        timeout=timeout,
        effort=hack.effort,
        base_effort=base.effort,
        phases=tuple(phase_shares(hack, base)),
        functions=tuple(function_shares(hack, base)),
        lines=tuple(hack.lines()),
        own_lines=bool(solvers[0].sizes),
    )


def line_shares(
    patched: Patched, files: Sequence[Path], seconds: float, cancel: Event | None
) -> list[LineShare]:
    """The hack's own lines on these CNF files, the costliest first."""
    samples = take_samples(patched, units_to_watch(patched), files, (), seconds, cancel)
    return Shares(patched, samples).lines()
