"""What a form can offer for a bench, each from its own table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from base_solver.option_table import Option, read_options
from hacklab.common.errors import HackError, InputError
from hacklab.hacks.base import ROOT
from hacklab.hacks.spelling import BASE
from hacklab.lab.explaining import suites_of
from hacklab.lab.lab import Lab
from hacklab.lab.request import Request
from hacklab.results.records import Bench
from hacklab.solvers.build.own_base import on_disk
from hacklab.suites.catalog import Listing
from hacklab.suites.suite import DEFAULT_SUITE, Progress
from hacklab.tracks.rules.rules import Rules, rule_sets
from hacklab.tracks.track import tracks


@dataclass(frozen=True)
class Choices:
    solvers: list[str]
    suites: list[Listing]
    tracks: list[str]
    rules: list[Rules]


class Subject(NamedTuple):
    """What a profile or a trace is to be taken of."""

    solver: str
    against: str = BASE
    suites: Sequence[str] = ()
    track: str | None = None
    instance: str | None = None


def subject_of(bench: Bench, solver: str, instance: str | None) -> Subject:
    """As it was in this bench. What cannot be looked into gives way to the base."""
    records = {record.name: record for record in bench.solvers}
    against = records[bench.against].lasting_name if records[bench.against].parts else BASE
    return Subject(solver, against, *suites_of(bench), instance)


def instances_to_trace(lab: Lab, subject: Subject, progress: Progress) -> list[tuple[str, str]]:
    """Each name with its family, from where `Lab.trace` looks for a name."""
    suites, track = subject.suites, subject.track
    if not suites and (benches := lab.benches()):
        suites, track = suites_of(benches[0])
    suite = lab.plan(Request([BASE], BASE, suites, track), progress).suite
    return [(instance.name, instance.family) for instance in suite.instances]


def choices(lab: Lab) -> Choices:
    solvers = [BASE, *lab.hacks.names(), *lab.portfolios.names()]
    suites = sorted(lab.suites(), key=_usual_first)
    return Choices(solvers, suites, sorted(tracks()), list(rule_sets().values()))


def _usual_first(suite: Listing) -> tuple[bool, bool, str, int]:
    """The default, the lab's own, the main track's, then the rest. Variants have long names."""
    known = tracks().get(suite.track or "")
    track = "" if known and known.is_main else suite.track or ""
    return suite.name != DEFAULT_SUITE, suite.shipped, track, len(suite.name)


def options_of(lab: Lab, spelling: str) -> list[Option]:
    """The option table of this solver's own source, so with what its hacks add."""
    patched = lab.hacks.patched(spelling)
    if patched.base.other:
        raise InputError("this lab's base has no option table.", f"Write {spelling}:NAME=VALUE.")
    try:
        return list(read_options(on_disk(patched.tree) / ROOT).values())
    except ValueError as error:
        raise HackError(str(error)) from None
