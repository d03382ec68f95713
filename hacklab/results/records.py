"""What is kept beside the runs, so that they can be explained long after."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from hacklab.common.traits import Traits
from hacklab.common.words import Ranking

# Release 0.1.0 stored no traits. These are what its tracks were like, and they never change.
_TRAITS_IN_FIRST_RELEASE = {
    "mus": Traits(certificate="minimal subset"),
    "gmus": Traits(certificate="minimal subset"),
    "parallel": Traits(many_cores=True),
    "pb": Traits(
        certificate="VeriPB proof", certified=False, optimises=True, ranks_by_category=True
    ),
}


@dataclass(frozen=True)
class SolverRecord:
    name: str
    id: str
    options: Mapping[str, Any] = field(default_factory=dict)
    size: int | None = None  # A hack's edit distance.
    diff: str = ""
    parts: tuple[str, ...] = ()  # The hacks of a stack, in order.
    compiled: bool = True
    title: str = ""
    author: str = ""
    changes_counters: bool = False  # It changes how they are printed, so they cannot be believed.

    @property
    def lasting_name(self) -> str:
        """A spelling that still means this solver after its hacks are edited: `lbd@3`."""
        _, colon, options = self.name.partition(":")
        return "+".join(self.parts) + colon + options if self.parts else self.name


@dataclass(frozen=True)
class Student:
    """One line of a class list."""

    solver: str  # The name under which the hack ran, or is absent: the path of its file.
    name: str  # The short name that people are shown instead.
    author: str = ""  # As the hack's header gives it.
    size: int | None = None
    check: str = ""  # The state in which `check` found it; empty if it was benched unchecked.
    reason: str = ""  # What the check said of it, in one line.
    remarks: tuple[str, ...] = ()  # What deserves a look.


@dataclass(frozen=True)
class Host:
    id: str
    facts: Mapping[str, Any] = field(default_factory=dict)  # As a report lists them: CPU, cores...


@dataclass(frozen=True, kw_only=True)
class Bench:
    """One question put to the runs: who is compared with whom, and how."""

    command: str = ""  # The command line that repeats it.
    solvers: tuple[SolverRecord, ...]  # `against` is among them.
    against: str = "base"
    ranking: Ranking = Ranking.PAR2
    suite: str = ""
    size_limit: int | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)  # JSON values.
    absent: Mapping[str, str] = field(default_factory=dict)  # Hacks that never ran, and why.
    # With --until-decided: the ids of all instances, in the order drawn before the first run,
    # and how many runs each solver makes on one instance.
    order: tuple[str, ...] = ()
    copies: int = 1
    first_phase: int | None = None  # In a second phase, the id of the first one's bench.
    traits: Mapping[str, Traits] = field(default_factory=dict)  # Of the tracks that it ran on.
    students: tuple[Student, ...] = ()  # If a class was benched, all of it.
    id: int = 0
    started: float = 0.0  # Seconds since 1970.
    finished: bool = False

    def traits_of(self, track: str) -> Traits:
        return self.traits.get(track) or _TRAITS_IN_FIRST_RELEASE.get(track, Traits())
