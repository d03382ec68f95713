"""What a bench is asked to do, and the command line that asks for the same."""

import itertools
import math
import shlex
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from hacklab.common.errors import InputError
from hacklab.hacks.spelling import with_options
from hacklab.solvers.portfolio_cores import MOST_CORES
from hacklab.suites.secret import IN_PLACE_OF_SECRET, checked_secret

MOST_SCRAMBLES = 1000
MOST_SEEDS = 2**32
MOST_SWEPT = 1000
MOST_SECONDS = 10**7
MOST_MEMORY_MB = 1 << 30


@dataclass(frozen=True)
class Request:
    """What is left unset comes from hacklab.yaml, then from the suite, then from hacklab."""

    solvers: Sequence[str] = ()
    """Spellings, hack files, or a class's folder or archive."""
    against: str | None = None
    suites: Sequence[str] = ()
    track: str | None = None
    rules: str | None = None
    timeout: float | None = None
    memory: int | None = None
    jobs: int | None = None
    cores: int | None = None
    """For each named solver, on the parallel track. `against` keeps to what its spelling says."""
    scrambles: int | None = None
    seed: int | None = None
    proofs: bool | None = None
    fresh: bool = False
    external: Mapping[str, str] = field(default_factory=dict)
    """The commands of solvers that are defined for this bench alone, by name."""
    sweep: Mapping[str, Sequence[str]] = field(default_factory=dict)
    until_decided: bool = False
    finalists: int | None = None
    final_timeout: float | None = None
    scheduler: str | None = None
    secret_seed: str | None = field(default=None, repr=False)
    """Any text. It draws instances that nobody without it can know, and is never printed."""

    def __post_init__(self) -> None:
        for name in ("solvers", "suites"):
            given = getattr(self, name)
            listed = given if isinstance(given, list | tuple) else [given]
            object.__setattr__(self, name, tuple(map(str, listed)))
        for name, (least, most) in _RANGES.items():
            value = getattr(self, name)
            if value is not None and not least <= value <= most:
                raise InputError(
                    f"{_flag(name)} cannot be {value}.", f"Choose from {least:,} to {most:,}."
                )
        if self.secret_seed is not None:
            object.__setattr__(self, "secret_seed", checked_secret(self.secret_seed))
        if not 1 <= (points := math.prod(map(len, self.sweep.values()))) <= MOST_SWEPT:
            remedy = f"Give values for 1 to {MOST_SWEPT:,}, as in rfirst=50,200."
            raise InputError(f"the sweep has {points:,} points.", remedy)

    def over(self, defaults: "Request") -> Self:
        """This request, with what it leaves unset taken from `defaults`."""
        unset = [each.name for each in fields(self) if getattr(self, each.name) in (None, ())]
        return replace(self, **{name: getattr(defaults, name) for name in unset})

    def swept(self, spelling: str) -> list[str]:
        """One spelling for each point of the sweep."""
        points = itertools.product(*self.sweep.values())
        return [with_options(spelling, dict(zip(self.sweep, each, strict=True))) for each in points]

    @property
    def command_line(self) -> str:
        return shlex.join(["hacklab", "bench", *self.solvers, *self.options()])

    def options(self) -> Iterator[str]:
        """The words of the command line that follow the solvers."""
        for suite in self.suites:
            yield from ("--suite", suite)
        for name in ("against", "track", "rules", *_RANGES, "scheduler"):
            if (value := getattr(self, name)) is not None:
                yield from (_flag(name), f"{value:.12g}" if name in _RANGES else value)
        if self.secret_seed:
            yield from (_flag("secret_seed"), IN_PLACE_OF_SECRET)
        for name, command in self.external.items():
            yield from ("--solver", f"{name}={command}")
        for name, values in self.sweep.items():
            yield from ("--sweep", f"{name}={','.join(map(str, values))}")
        if self.proofs is not None:
            yield "--proofs" if self.proofs else "--no-proofs"
        yield from (_flag(name) for name in ("until_decided", "fresh") if getattr(self, name))

    def to_json(self) -> dict[str, Any]:
        return {
            **vars(self),
            "solvers": list(self.solvers),
            "suites": list(self.suites),
            "external": dict(self.external),
            "sweep": {name: list(map(str, values)) for name, values in self.sweep.items()},
        }


_RANGES: dict[str, tuple[float, float]] = {
    "timeout": (0.001, MOST_SECONDS),
    "memory": (1, MOST_MEMORY_MB),
    "jobs": (1, 4096),
    "cores": (1, MOST_CORES),
    "scrambles": (0, MOST_SCRAMBLES),
    "seed": (0, MOST_SEEDS - 1),
    "finalists": (1, MOST_SWEPT),
    "final_timeout": (0.001, MOST_SECONDS),
}


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
