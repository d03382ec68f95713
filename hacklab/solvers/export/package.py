"""Writes a hack as a competition package, and tries the package before handing it over."""

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import distribution
from itertools import product
from pathlib import Path
from threading import Event

from hacklab.common.atomic import replacing
from hacklab.common.errors import HackError, InputError
from hacklab.common.folders import PACKAGE
from hacklab.common.scratch import scratch
from hacklab.hacks.hack import SUFFIXES
from hacklab.hacks.patched import Patched
from hacklab.hacks.tree import Tree, write_tree
from hacklab.running.limits import Limits
from hacklab.running.process import Command, Execution, execute
from hacklab.solvers.build.other_base import OtherBuild
from hacklab.solvers.build.own_base import Build, builder_command, can_compile
from hacklab.solvers.build.step import BUILD_LIMITS, run_step
from hacklab.solvers.export import scripts as scripts
from hacklab.solvers.options import option_flags
from hacklab.solvers.resolver import solver_for

_TRIAL_LIMITS = Limits.by_cpu(30, 2048)
_UNSAT = [[a, b, c] for a, b, c in product((1, -1), (2, -2), (3, -3))]
_SAT = _UNSAT[1:]


@dataclass(frozen=True)
class Package:
    folder: Path
    size: int | None
    """None for a portfolio, which has no limit."""
    writes_proofs: bool


def export(
    patched: Patched,
    out: Path,
    *,
    problems: Sequence[str],
    results: str = "",
    force: bool = False,
    cancel: Event | None = None,
) -> Package:
    """`problems` are what `check` found, and `results` the stored results as plain text."""
    require_fit(patched.name, patched, out, problems, force)
    solver = solver_for(patched, cancel=cancel)
    name = file_name(patched.name)
    files = {
        **{f"src/{path}": data for path, data in patched.tree.items()},
        "run.sh": scripts.python_run_script(option_flags(solver.options)).encode(),
        **(_other_files(patched) or python_files(patched, None, cancel)),
        f"{name}.diff": patched.as_file,
        "size.txt": scripts.size_text(patched).encode(),
        "description.md": scripts.description(name, patched, results, problems).encode(),
    }
    try_and_deliver(files, patched, out, proofs=solver.writes_proofs, force=force, cancel=cancel)
    return Package(out, patched.size, solver.writes_proofs)


def require_fit(
    name: str, patched: Patched, out: Path, problems: Sequence[str], force: bool
) -> None:
    if problems and not force:
        raise HackError(
            f"{name} fails its check:\n" + "\n".join(problems),
            "Mend it, or export it all the same with --force.",
        )
    require_free(out)
    if not patched.base.other and not can_compile():
        raise InputError(
            "an export needs a C++ compiler.", "`hacklab doctor` says what to install."
        )


def try_and_deliver(
    files: Tree, patched: Patched, out: Path, *, proofs: bool, force: bool, cancel: Event | None
) -> None:
    if (fault := _trial(files, patched, proofs, cancel)) and not force:
        raise HackError(f"in a clean folder, the package {fault}", "Nothing was exported.")
    _deliver(files, out)


def require_free(out: Path) -> None:
    """An earlier export may hold a description that someone has worked on."""
    if out.exists() and not (out.is_dir() and not any(out.iterdir())):
        raise InputError("this is in the way.", "Name a new or empty folder with --out.", out)


def file_name(spelling: str) -> str:
    path = Path(spelling)
    return re.sub(r"[^\w+@.-]+", "-", path.stem if path.suffix in SUFFIXES else spelling)


def python_files(patched: Patched, units: Sequence[str] | None, cancel: Event | None) -> Tree:
    """What it takes to build these units of a tree, or all of them."""
    build = Build(patched)
    with scratch() as folder:
        asked = execute(builder_command(patched, "--flags"), BUILD_LIMITS, folder, cancel=cancel)
        flags = asked.output.read_text().strip()
    generated = {unit: build.unit(unit, cancel) / f"{unit}.cpp" for unit in units or build.units}
    return {
        **{f"generated/{file.name}": file.read_bytes() for file in generated.values()},
        "LICENSE": _licence(),
        "build.sh": scripts.python_build_script(generated, flags).encode(),
    }


def _licence() -> bytes:
    """The base's licence asks that it go with every copy."""
    installed = distribution("hacklab").read_text("licenses/LICENSE")
    return installed.encode() if installed else (PACKAGE.parent / "LICENSE").read_bytes()


def _other_files(patched: Patched) -> Tree:
    if not (other := patched.base.other):
        return {}
    template = OtherBuild(patched, other).template()
    return {
        "build.sh": scripts.other_build_script(other.build).encode(),
        "run.sh": scripts.other_run_script(template, other.dialect).encode(),
    }


def _trial(files: Tree, patched: Patched, proofs: bool, cancel: Event | None) -> str | None:
    """Build and run the package as the organisers would. Returns what is wrong with it."""
    with scratch() as package:
        write_tree(files, package)
        build = Command([str(package / "build.sh")], {"PYTHON": sys.executable})
        run_step(build, package, patched, cancel)
        for clauses in (_SAT, _UNSAT):
            with scratch() as folder:
                rows = "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses)
                (folder / "trial.cnf").write_text(f"p cnf 3 {len(clauses)}\n{rows}")
                run = Command([str(package / "run.sh"), "trial.cnf", "out"], readable=[package])
                done = execute(run, _TRIAL_LIMITS, folder, cancel=cancel)
                if fault := _fault(done, clauses, folder / "out" / "proof.out" if proofs else None):
                    return f"{fault} Its output ended with:\n{done.tail}"
    return None


def _fault(done: Execution, clauses: list[list[int]], proof: Path | None) -> str | None:
    lines = done.output.read_text(errors="replace").splitlines()
    answer, code = ("SATISFIABLE", 10) if clauses is _SAT else ("UNSATISFIABLE", 20)
    if [line for line in lines if line[:2] == "s "] != [f"s {answer}"] or done.exit_code != code:
        return f"does not answer {answer} with exit code {code} on a tiny formula."
    if stray := [line for line in lines if line[:2].rstrip() not in ("c", "s", "v", "")]:
        return f"prints {stray[0][:80]!r}, but every line must start with c, s or v."
    model = {word for line in lines if line[:2] == "v " for word in line.split()}
    if clauses is _SAT and any(model.isdisjoint(map(str, clause)) for clause in clauses):
        return "gives a wrong model on a tiny formula."
    if clauses is _UNSAT and proof and not (proof.is_file() and proof.stat().st_size):
        return "writes no proof.out."
    return None


def _deliver(files: Tree, out: Path) -> None:
    if not out.exists():
        with replacing(out) as draft:
            write_tree(files, draft)
        return
    # The empty folder may be a shell's working directory, so it is filled, not replaced.
    write_tree(files, out)
