"""From a solver's spelling to a solver that is ready to run."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from threading import Event

from hacklab.common import folders
from hacklab.common.atomic import made_once
from hacklab.common.errors import HackError, InputError, unknown_name
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.diff.merge import first_marker
from hacklab.hacks.hand_ins.delivery import Delivery, is_delivery, read_deliveries
from hacklab.hacks.patched import Patched
from hacklab.hacks.spelling import BASE, parse_spelling, with_options
from hacklab.hacks.tree import changed_paths, content_id
from hacklab.solvers.build.other_base import OtherBuild
from hacklab.solvers.build.own_base import Build, can_compile, python_env
from hacklab.solvers.external import WELL_KNOWN, external_solver, without_proof
from hacklab.solvers.options import checked_options, option_flags
from hacklab.solvers.portfolio import Portfolios
from hacklab.solvers.portfolio_cores import CORES, MEMBERS_FILE, Lineup, lineup_of
from hacklab.solvers.pysat_solver import PREFIX, pysat_solver
from hacklab.solvers.solver import Solver

HAND_INS = "hand-ins"  # where archives are unpacked, in the lab's state

_START = (sys.executable, "-P", "-m", "base_solver")

Source = Patched | Lineup


class Resolver:
    """`externals` gives the command of each external solver that is defined, by name."""

    def __init__(
        self, collection: HackCollection, externals: Mapping[str, str] | None = None
    ) -> None:
        self.collection, self.externals = collection, dict(externals or {})

    def expand(self, spellings: Iterable[str]) -> list[str]:
        """The spellings, with each folder or archive replaced by the hack files in it."""
        spellings = list(spellings)
        handed_in = [
            each.spelling for each in self.delivery(spellings).hand_ins if not each.problem
        ]
        return list(
            dict.fromkeys([*(each for each in spellings if not self.is_class(each)), *handed_in])
        )

    def is_class(self, spelling: str) -> bool:
        """Whether it is a folder or an archive of hand-ins. A solver's name comes first."""
        return is_delivery(spelling) and spelling not in self._names()

    def delivery(self, spellings: Iterable[str], with_the_rest: bool = False) -> Delivery:
        """What the classes among these spellings have handed in, and maybe the other hacks."""
        kinds = {text: self.is_class(text) for text in spellings}
        classes = [Path(text) for text, is_class in kinds.items() if is_class]
        rest = [text for text, is_class in kinds.items() if not is_class]
        store = self.collection.root / folders.LAB_STATE / HAND_INS
        if with_the_rest:
            return read_deliveries(classes, store, hacks=rest)
        return read_deliveries(classes, store, taken=rest)

    def resolve(
        self,
        spelling: str,
        *,
        interpreted: bool = False,
        checked: bool = False,
        build: bool = True,
        cancel: Event | None = None,
    ) -> Solver:
        """The solver, built if need be, and with its hacks recorded as revisions.

        With `build=False` it has its id but may not be runnable, and nothing is recorded.
        """
        if external := self._external(spelling):
            return external
        source = self.source(spelling)
        return self.made(
            spelling, source, interpreted=interpreted, checked=checked, build=build, cancel=cancel
        )

    def unbuilt(self, spelling: str) -> tuple[Solver, Source | None]:
        """The solver's id and facts, with the source that `made` will build exactly that from."""
        if external := self._external(spelling):
            return external, None
        source = self.source(spelling)
        return self.made(spelling, source, build=False), source

    def made(
        self,
        name: str,
        source: Source,
        *,
        interpreted: bool = False,
        checked: bool = False,
        build: bool = True,
        cancel: Event | None = None,
    ) -> Solver:
        """As `resolve`, from a source that has been read already."""

        def make(patched: Patched) -> Solver:
            try:
                solver = solver_for(
                    patched, interpreted=interpreted, checked=checked, build=build, cancel=cancel
                )
            except HackError as error:
                raise self._explained(error, patched) from None
            return replace(solver, parts=self.collection.pin(patched) if build else patched.parts)

        solver = together(source, make) if isinstance(source, Lineup) else make(source)
        return replace(solver, name=name)

    def source(self, spelling: str) -> Source:
        """What a solver that is not external is built from."""
        return lineup_of(spelling, self.collection) or self.collection.patched(spelling)

    def on_cores(self, spelling: str, cores: int) -> str:
        """The spelling with its cores, unless it has them or hacklab has no say in them."""
        if self.collection.base.other or self._external(spelling) or self._gives_cores(spelling):
            return spelling
        return with_options(spelling, {CORES: str(cores)})

    def is_parallel(self, spelling: str) -> bool:
        """Whether it names a portfolio, or says how many cores it takes."""
        return spelling.partition(":")[0] in self._portfolios() or self._gives_cores(spelling)

    def _gives_cores(self, spelling: str) -> bool:
        return bool(re.search(rf"[:,]\s*{CORES}\s*=", spelling, re.IGNORECASE))

    def _portfolios(self) -> list[str]:
        return Portfolios(self.collection).names()

    def _names(self) -> list[str]:
        return [BASE, *self.collection.names(), *self._portfolios(), *self.externals, *WELL_KNOWN]

    def _external(self, spelling: str) -> Solver | None:
        if spelling.lower().startswith(PREFIX):
            return pysat_solver(spelling)
        hacks = [*self.collection.names(), *self._portfolios()]
        if spelling in self.externals and spelling in hacks:
            cause = f"{spelling} is both a hack and an external solver."
            raise InputError(cause, "Give the external solver another name.")
        commands = {k: v for k, v in WELL_KNOWN.items() if k not in hacks} | self.externals
        if spelling in commands:
            return external_solver(spelling, commands[spelling], self.collection.root)
        for part in parse_spelling(spelling, self.collection.knows).parts:
            if part in commands:
                raise InputError(
                    f"{part} is an external solver, so it cannot be stacked or take options.",
                    f"Put options in a command: --solver 'NAME={commands[part]}'.",
                )
            plain = not set(part) & set("@/.") and not self.collection.knows(part)
            if plain and part not in (BASE, *hacks, *self.collection.deleted()):
                raise unknown_name("solver", part, self._names())
        return None

    def _explained(self, error: HackError, patched: Patched) -> HackError:
        """Point at the file that the student has open, not at a copy, and at a changed base."""
        path, remedy = error.path, error.remedy
        if path and (file := self.collection.edited_file(patched.name, str(path))):
            path = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
        if earlier := self.collection.earlier_base(patched):
            remedy += f"\nOn the base that it was written for, it is {patched.name}+base@{earlier}."
        return HackError(error.cause, remedy, path, error.line)


def solver_for(
    patched: Patched,
    *,
    interpreted: bool = False,
    checked: bool = False,
    build: bool = True,
    cancel: Event | None = None,
) -> Solver:
    """The solver that a patched tree makes. Without a compiler, the base runs interpreted."""
    _refuse_markers(patched)
    recipe: Build | OtherBuild
    if patched.base.other:
        if interpreted:
            raise InputError("this lab's base cannot be interpreted.", "Leave out --interpreted.")
        recipe, options = OtherBuild(patched, patched.base.other), dict(patched.header.options)
    else:
        recipe = Build(patched, not interpreted and can_compile(), checked)
        options = checked_options(patched)
    if build:
        recipe.make(cancel)
    solver = _own(recipe, options) if isinstance(recipe, Build) else _other(recipe)
    return replace(
        solver,
        readable=(recipe.folder,),
        kind="hack" if patched.parts else "base",
        options=options,
        size=patched.size if patched.parts else None,
        diff=patched.diff.decode(errors="replace"),
        parts=patched.parts,
    )


def together(lineup: Lineup, make: Callable[[Patched], Solver]) -> Solver:
    """The solver that runs a lineup. The first member's tree leads, so no more is built."""
    members = [make(source) for source in lineup.sources]
    first, trees = members[0], [member.directory for member in members]
    text = lineup.members_text([tree.name for tree in trees])

    def fill(draft: Path) -> None:
        draft.mkdir()
        (draft / MEMBERS_FILE).write_text(text, encoding="utf-8")
        for tree in set(trees):
            (draft / tree.name).symlink_to(os.path.relpath(tree, draft))

    folder = made_once(folders.cache("lineups") / content_id(text), fill)
    mode = [flag for flag in first.command if flag in ("-interpreted", "-checked")]
    flags = [*mode, *lineup.flags, f"-cores={lineup.cores}"]
    start = (*_START, *flags)
    return Solver(
        name=lineup.name,
        id=content_id(text, flags),
        command=(*start, "-proof=PROOFFILE", "BENCHNAME"),
        command_without_proof=(*start, "BENCHNAME"),
        directory=folder,
        env=first.env,
        readable=(folder, *dict.fromkeys(trees)),
        kind="hack",
        compiled=first.compiled,
        seats=lineup.seats,
    )


def _own(build: Build, options: Mapping[str, str]) -> Solver:
    flags = option_flags(options)
    flags += ["-interpreted"] * (not build.compiled) + ["-checked"] * build.checked
    start = (*_START, *flags)
    return Solver(
        name=build.patched.name,
        id=content_id(build.id, flags),
        command=(*start, "-proof=PROOFFILE", "BENCHNAME"),
        command_without_proof=(*start, "BENCHNAME"),
        directory=build.folder,
        env=python_env(build.folder),
        compiled=build.compiled,
    )


def _other(build: OtherBuild) -> Solver:
    other, options = build.other, sorted(build.patched.header.options.items())
    program, *arguments = build.template()
    command = (program.replace("DIR/", f"{build.folder}/", 1), *arguments)
    return Solver(
        name=build.patched.name,
        id=content_id(build.id, other.run, other.dialect, other.option, options),
        command=command,
        command_without_proof=without_proof(command),
        directory=build.folder,
        dialect=other.dialect,
    )


def _refuse_markers(patched: Patched) -> None:
    for path in changed_paths(patched.base.tree, patched.tree):
        line = first_marker(patched.tree.get(path, b""))
        if line and patched.owns(path, line):
            remedy = "Keep what you want between <<<<<<< and >>>>>>>, and remove the markers."
            raise HackError(f"{patched.name} has a conflict to resolve.", remedy, path, line)
