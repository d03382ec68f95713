"""Who takes part: the lines of a members file, and how their repeats are varied."""

from __future__ import annotations

import os

from ...cli.flags import BadUsage, parse_flags
from ...option_table import Option, read_options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

OWN_TREE = os.path.realpath(os.path.join(os.path.dirname(os.path.realpath(__file__)), "../../.."))
VERSION_LINE = "version 1"
MEMBER_FLAGS = {
    "tree": Option("tree", "", "the folder that holds its base_solver/, from the members file"),
    "shuffle": Option("shuffle", False, "start from a random variable order"),
    "walk": Option("walk", False, "every other repeat starts from a local search's phases"),
}
SEED_STEP = 7919


class Family:
    """One line of a members file: a tree, with the options of its solver."""

    def __init__(self, name: str, tree: str, options: dict[str, Any]) -> None:
        self.name, self.tree, self.options = name, tree, options
        self.shuffles: bool = options.pop("shuffle", False)
        self.walks: bool = options.pop("walk", False)


class Member:
    """What runs on one core. Seats count from 0, and take the families in turn."""

    def __init__(self, seat: int, families: list[Family]) -> None:
        repeat, place = divmod(seat, len(families))
        family = families[place]
        self.seat, self.tree = seat, family.tree
        self.label = f"member {seat + 1} ({family.name})"
        self.walks = family.walks and repeat % 2 == 1
        self.starts_true = (place + repeat) % 2 == 1
        self.options = dict(family.options)
        if family.shuffles or repeat:
            seed = self.options.get("rnd-seed", read_options()["rnd-seed"].default)
            self.options |= {"rnd-init": True, "rnd-seed": seed + seat * SEED_STEP}


def read_families(path: str) -> list[Family]:
    """Each line is a name and flags, as in `eager -tree=hacked -rfirst=20 -shuffle`."""
    with open(path, encoding="utf-8-sig", errors="replace") as file:
        lines = [(number, line.split()) for number, line in enumerate(file, 1)]
    families = []
    for number, words in lines:
        try:
            if words and not words[0].startswith("#") and words != VERSION_LINE.split():
                families.append(_family(words, os.path.dirname(path)))
        except ValueError as error:
            raise BadUsage(f"{path}, line {number}: {error}") from None
    if not families:
        raise BadUsage(f"{path}: there are no members. Write one a line: `eager -rfirst=20`.")
    return families


def _family(words: list[str], folder: str) -> Family:
    name, *flags = words
    if name == VERSION_LINE.split()[0]:
        raise ValueError(f"this solver reads {VERSION_LINE} only. Use a newer one.")
    named = [flag.removeprefix("-tree=") for flag in flags if flag.startswith("-tree=")]
    tree = os.path.realpath(os.path.join(folder, named[-1])) if named else OWN_TREE
    source = os.path.join(tree, "base_solver")
    if not os.path.isdir(source):
        raise ValueError(f"there is no base_solver folder in {tree}. Correct -tree.")
    options, others = parse_flags(flags, read_options(source) | MEMBER_FLAGS)
    if others or name.startswith("-") or not name.isprintable():
        raise ValueError("expected a name and then flags, as in `eager -rfirst=20`.")
    options.pop("tree", None)
    return Family(name, tree, options)
