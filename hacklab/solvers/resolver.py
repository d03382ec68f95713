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
from hacklab.solvers.build import Build, can_compile, python_env
from hacklab.solvers.external import WELL_KNOWN, external_solver, without_proof
from hacklab.solvers.hack import hack_files
from hacklab.solvers.lineup import CORES, MEMBERS_FILE, Lineup, lineup_of
from hacklab.solvers.merge import first_marker
from hacklab.solvers.options import checked_options, option_flags
from hacklab.solvers.other_build import OtherBuild
from hacklab.solvers.patched import Patched
from hacklab.solvers.portfolio import Portfolios
from hacklab.solvers.pysat_solver import PREFIX, pysat_solver
from hacklab.solvers.shelf import Shelf
from hacklab.solvers.solver import Solver
from hacklab.solvers.spelling import BASE, parse_spelling, with_options
from hacklab.solvers.tree import changed_paths, content_id

_START = (sys.executable, "-P", "-m", "base_solver")


class Resolver:
    """`externals` gives the command of each external solver that is defined, by name."""

    def __init__(self, shelf: Shelf, externals: Mapping[str, str] | None = None) -> None:
        self.shelf, self.externals = shelf, dict(externals or {})

    def expand(self, spellings: Iterable[str]) -> list[str]:
        """The spellings, with each folder replaced by the hack files in it."""
        return list(dict.fromkeys(name for text in spellings for name in self._expand(text)))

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

        def make(patched: Patched) -> Solver:
            try:
                solver = solver_for(
                    patched, interpreted=interpreted, checked=checked, build=build, cancel=cancel
                )
            except HackError as error:
                raise self._explained(error, patched) from None
            return replace(solver, parts=self.shelf.pin(patched) if build else patched.parts)

        source = self.source(spelling)
        solver = together(source, make) if isinstance(source, Lineup) else make(source)
        return replace(solver, name=spelling)

    def source(self, spelling: str) -> Patched | Lineup:
        """What a solver that is not external is built from."""
        return lineup_of(spelling, self.shelf) or self.shelf.patched(spelling)

    def on_cores(self, spelling: str, cores: int) -> str:
        """The spelling with its cores, unless it has them or hacklab has no say in them."""
        if self.shelf.base.other or self._external(spelling) or self._gives_cores(spelling):
            return spelling
        return with_options(spelling, {CORES: str(cores)})

    def is_parallel(self, spelling: str) -> bool:
        """Whether it names a portfolio, or says how many cores it takes."""
        return spelling.partition(":")[0] in self._portfolios() or self._gives_cores(spelling)

    def _gives_cores(self, spelling: str) -> bool:
        return bool(re.search(rf"[:,]\s*{CORES}\s*=", spelling, re.IGNORECASE))

    def _portfolios(self) -> list[str]:
        return Portfolios(self.shelf).names()

    def _expand(self, text: str) -> list[str]:
        named = text in self._names() or self.shelf.knows(text)
        if named or not os.path.isdir(text):  # noqa: PTH112 (Path's raises on a long text)
            return [text]
        if files := hack_files(Path(text)):
            return [str(file) for file in files]
        raise InputError("there are no hack files here.", "They end in .patch or .diff.", text)

    def _names(self) -> list[str]:
        return [BASE, *self.shelf.names(), *self._portfolios(), *self.externals, *WELL_KNOWN]

    def _external(self, spelling: str) -> Solver | None:
        if spelling.lower().startswith(PREFIX):
            return pysat_solver(spelling)
        hacks = [*self.shelf.names(), *self._portfolios()]
        if spelling in self.externals and spelling in hacks:
            cause = f"{spelling} is both a hack and an external solver."
            raise InputError(cause, "Give the external solver another name.")
        commands = {k: v for k, v in WELL_KNOWN.items() if k not in hacks} | self.externals
        if spelling in commands:
            return external_solver(spelling, commands[spelling], self.shelf.root)
        for part in parse_spelling(spelling, self.shelf.knows).parts:
            if part in commands:
                raise InputError(
                    f"{part} is an external solver, so it cannot be stacked or take options.",
                    f"Put options in a command: --solver 'NAME={commands[part]}'.",
                )
            plain = not set(part) & set("@/.") and not self.shelf.knows(part)
            if plain and part not in (BASE, *hacks, *self.shelf.deleted()):
                raise unknown_name("solver", part, self._names())
        return None

    def _explained(self, error: HackError, patched: Patched) -> HackError:
        """Point at the file that the student has open, not at a copy, and at a changed base."""
        path, remedy = error.path, error.remedy
        if path and (file := self.shelf.edited_file(patched.name, str(path))):
            path = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
        if earlier := self.shelf.earlier_base(patched):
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
