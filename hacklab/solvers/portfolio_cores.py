"""A portfolio, or one hack varied, on so many cores: `portfolio:cores=8`, `lbd:cores=2`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hacklab.common.errors import InputError
from hacklab.formats.fields import key_form
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.patched import Patched
from hacklab.hacks.spelling import parse_spelling, with_options
from hacklab.running.cores import usable_cores
from hacklab.solvers.options import checked_options, option_flags
from hacklab.solvers.portfolio import SWITCHES, Member, Portfolio, Portfolios

CORES = "cores"
MOST_CORES = 256
MEMBERS_FILE = "members.txt"


@dataclass(frozen=True)
class Lineup:
    """`portfolio` holds only the members that get a core, and `sources` the tree of each."""

    name: str
    portfolio: Portfolio
    sources: tuple[Patched, ...]
    cores: int
    names_cores: bool
    """Whether the spelling says how many. If not, they are this machine's."""

    @property
    def seats(self) -> tuple[str, ...]:
        """The label of the member on each core."""
        members = self.portfolio.members
        return tuple(members[seat % len(members)].label for seat in range(self.cores))

    @property
    def flags(self) -> list[str]:
        """All but the cores, with placeholders. DIR holds the members file."""
        switches = [f"-{name}={str(getattr(self.portfolio, name)).lower()}" for name in SWITCHES]
        return ["-track=parallel", *switches, "-mem-lim=MEMLIMIT", f"-members=DIR/{MEMBERS_FILE}"]

    def members_text(self, trees: Sequence[str]) -> str:
        """What the base's `-members` reads. `trees` are the sources' paths from that file."""
        lines = ["version 1"]
        for member, source, tree in zip(self.portfolio.members, self.sources, trees, strict=True):
            name = re.sub(r"^(?:\W|version$)|[^\w+:=,@./-]", "_", member.label)
            flags = option_flags(checked_options(source))
            flags += ["-shuffle"] * member.shuffle + ["-walk"] * member.walk
            lines.append(" ".join([name, f"-tree={tree}", *flags]))
        return "\n".join([*lines, ""])


def lineup_of(
    spelling: str, collection: HackCollection, every_member: bool = False
) -> Lineup | None:
    """None for a sequential solver. Options that are not the portfolio's go to each member."""
    portfolios = Portfolios(collection)
    files = portfolios.files()
    parsed = parse_spelling(spelling, lambda name: name in files or collection.knows(name))
    head = "+".join(parsed.parts)
    own = {k: v for key, v in parsed.options.items() if (k := key_form(key)) in (CORES, *SWITCHES)}
    if named := [part for part in parsed.parts if part in files]:
        _refuse_mixtures(named[0], head, collection, files[named[0]])
        portfolio = portfolios.load(head)
    elif CORES in own and not collection.base.other:
        portfolio = Portfolio((Member(head, walk=True),))
    else:
        return None
    names_cores = CORES in own
    cores = _cores(own.pop(CORES, str(min(usable_cores(), MOST_CORES))))
    members = portfolio.members[: None if every_member else cores]
    switches: dict[str, Any] = {name: _switch(name, text) for name, text in own.items()}
    passed = {k: v for k, v in parsed.options.items() if key_form(k) not in (CORES, *SWITCHES)}
    sources = tuple(_source(member, passed, collection, files.get(head)) for member in members)
    return Lineup(
        spelling, replace(portfolio, members=members, **switches), sources, cores, names_cores
    )


def _source(
    member: Member, options: Mapping[str, str], collection: HackCollection, file: Path | None
) -> Patched:
    try:
        source = collection.patched(with_options(member.solver, options))
        chosen = checked_options(source)
    except InputError as error:
        if error.path or not file:
            raise
        raise InputError(f"member {member.label}: {error.cause}", error.remedy, file) from None
    if file and (name := next((each for each in SWITCHES if each in chosen), None)):
        cause = f"member {member.label} sets {name}, which holds for all members or none."
        raise InputError(cause, f"Write `{name}: {chosen[name]}` at the top instead.", file)
    return source


def _refuse_mixtures(name: str, head: str, collection: HackCollection, file: Path) -> None:
    if name in collection.names():
        raise InputError(f"{name} is both a hack and a portfolio.", "Rename one of them.", file)
    if name != head:
        cause = f"{name} is a portfolio, so it cannot be stacked."
        raise InputError(cause, "Stack the hack onto its members.", file)


def _cores(text: str) -> int:
    if not (re.fullmatch("[0-9]{1,9}", text) and 1 <= int(text) <= MOST_CORES):
        raise InputError(f"{CORES} cannot be {text!r}.", f"Choose from 1 to {MOST_CORES}.")
    return int(text)


def _switch(name: str, text: str) -> bool:
    from base_solver.option_table import Option

    try:
        return bool(Option(name, True, "").parse(text))
    except ValueError as error:
        raise InputError(str(error)) from None
