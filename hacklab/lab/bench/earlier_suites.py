"""Keeps the benches of release 0.1.0 on the instances that they had, though `quick` has changed."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.lab.request import Request
from hacklab.results.records import Bench
from hacklab.suites.suite import DEFAULT_SUITE, outline_of
from hacklab.suites.suite_names import FIRST_RELEASE


def on_their_own_suites(benches: Iterable[Bench], lab_root: Path) -> list[Bench]:
    """The benches, with settings and a command that name the suites as they were then."""

    @cache
    def as_it_was(spec: str) -> str:
        earlier = f"{spec}@{FIRST_RELEASE}"
        try:
            changed = outline_of(earlier, lab_root).items != outline_of(spec, lab_root).items
        except InputError:  # It is a folder or a glob, or it is gone.
            return spec
        return earlier if changed else spec

    def renamed(bench: Bench) -> Bench:
        if bench.traits or "solvers" not in bench.settings:  # Later releases store traits.
            return bench
        by_default = [DEFAULT_SUITE] if bench.suite == DEFAULT_SUITE else []
        asked = list(bench.settings.get("suites") or by_default)
        if (suites := [as_it_was(spec) for spec in asked]) == asked:
            return bench
        settings = {**bench.settings, "suites": suites}
        command = replace(Request(**settings), fresh=False).command_line
        return replace(bench, settings=settings, command=command)

    return [renamed(bench) for bench in benches]
