"""A portfolio's file, `hacks/NAME.yaml`: which solvers search side by side, and how."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.common import folders
from hacklab.common.atomic import write_bytes
from hacklab.common.errors import InputError, unknown_name
from hacklab.formats.fields import Fields
from hacklab.formats.yaml_file import dump_yaml, read_yaml
from hacklab.hacks.collection import RESERVED, HackCollection
from hacklab.hacks.spelling import check_name

VERSION = 1
SHIPPED = "portfolio"
SUFFIXES = (".yaml", ".yml")
SWITCHES = ("share", "prs", "bva")


@dataclass(frozen=True)
class Member:
    solver: str
    """The base, a hack or a stack, with any options."""
    name: str = ""
    shuffle: bool = False
    """Start from a random variable order, as each repeat of a member does anyway."""
    walk: bool = False
    """Let every other repeat start from the phases that a short local search finds."""

    @property
    def label(self) -> str:
        return self.name or self.solver


@dataclass(frozen=True)
class Portfolio:
    members: tuple[Member, ...]
    """Cores take them in this order, and start again from the top when the list runs out."""
    title: str = ""
    share: bool = True
    prs: bool = True
    bva: bool = True


class Portfolios:
    """A lab's portfolios. Its own hides a shipped one of the same name."""

    def __init__(self, collection: HackCollection) -> None:
        self._collection, self._own = collection, collection.root / "hacks"

    def files(self) -> dict[str, Path]:
        places = [] if self._collection.base.other else [folders.shipped("hacks"), self._own]
        found = (file for place in places for file in sorted(place.glob("[!.]*")))
        return {file.stem: file for file in found if file.suffix.lower() in SUFFIXES}

    def names(self) -> list[str]:
        return sorted(self.files())

    def load(self, name: str) -> Portfolio:
        if name not in (files := self.files()):
            raise unknown_name("portfolio", name, files)
        return read_portfolio(files[name])

    def save(self, name: str, portfolio: Portfolio, *, overwrite: bool = False) -> Path:
        check_name(name, "a portfolio", RESERVED)
        if name in self._collection.names():
            raise InputError(f"there is a hack called {name}.", "Choose another name.")
        existing = self.files().get(name)
        if existing and not overwrite:
            raise InputError(f"there is already a portfolio called {name}.", "Choose another name.")
        if not portfolio.members:
            raise InputError("a portfolio needs a member.", "Add the base or a hack.")
        is_own = existing and existing.parent == self._own
        file = existing if existing and is_own else self._own / f"{name}{SUFFIXES[0]}"
        write_bytes(file, portfolio_text(portfolio).encode())
        return file


def read_portfolio(file: Path) -> Portfolio:
    fields = read_yaml(file)
    fields.version(VERSION)
    fields.allow("version", "title", "members", *SWITCHES)
    if not (members := tuple(map(_member, fields.entries("members")))):
        raise fields.error("members", "there are no members.", "Write `members: [base, lbd]`.")
    switches = {name: fields.flag(name, True) for name in SWITCHES}
    return Portfolio(members, fields.text("title", ""), **switches)


def portfolio_text(portfolio: Portfolio) -> str:
    members = [{key: value for key, value in vars(m).items() if value} for m in portfolio.members]
    return dump_yaml(
        {
            "version": VERSION,
            **({"title": portfolio.title} if portfolio.title else {}),
            **{name: getattr(portfolio, name) for name in SWITCHES},
            "members": [each if len(each) > 1 else each["solver"] for each in members],
        }
    )


def _member(entry: str | Fields) -> Member:
    if isinstance(entry, str):
        return Member(entry)
    entry.allow("solver", "name", "shuffle", "walk")
    entry.require("solver")
    texts = entry.text("solver", ""), entry.text("name", "")
    return Member(*texts, entry.flag("shuffle", False), entry.flag("walk", False))
