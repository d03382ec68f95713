"""What a form can offer for a bench, each from its own table."""

from dataclasses import dataclass

from base_solver.option_table import Option, read_options
from hacklab.common.errors import HackError, InputError
from hacklab.lab.lab import Lab
from hacklab.solvers.base import ROOT
from hacklab.solvers.build import on_disk
from hacklab.solvers.spelling import BASE
from hacklab.suites.catalog import Listing
from hacklab.tracks.rules.rules import Rules, rule_sets
from hacklab.tracks.track import tracks


@dataclass(frozen=True)
class Choices:
    solvers: list[str]
    suites: list[Listing]
    tracks: list[str]
    rules: list[Rules]


def choices(lab: Lab) -> Choices:
    solvers = [BASE, *lab.hacks.names(), *lab.portfolios.names()]
    return Choices(solvers, lab.suites(), sorted(tracks()), list(rule_sets().values()))


def options_of(lab: Lab, spelling: str) -> list[Option]:
    """The option table of this solver's own source, so with what its hacks add."""
    patched = lab.hacks.patched(spelling)
    if patched.base.other:
        raise InputError("this lab's base has no option table.", f"Write {spelling}:NAME=VALUE.")
    try:
        return list(read_options(on_disk(patched.tree) / ROOT).values())
    except ValueError as error:
        raise HackError(str(error)) from None
