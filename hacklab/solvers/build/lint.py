"""What the builder can say of a hack without a compiler, in a fraction of a second."""

from dataclasses import dataclass
from typing import Literal

from hacklab.hacks.base import ROOT
from hacklab.hacks.tree import Tree


@dataclass(frozen=True)
class Remark:
    path: str
    line: int
    kind: Literal["mistake", "slow"]
    message: str


def remarks(tree: Tree, unit: str = "core") -> list[Remark]:
    """The mistakes in a unit; or if it has none, the lines of the search that are slow.

    None of the tree's code is run, and nothing is written, so the text need not be saved.
    """
    from base_solver.build.slow_lines import slow_lines
    from base_solver.build.sources import BuildError
    from base_solver.build.translate import Mistakes, translate

    if f"{ROOT}{unit}/api.py" not in tree:
        return []
    try:
        translated, _ = translate(tree, unit)
    except BuildError as error:
        found = error.found if isinstance(error, Mistakes) else [error]
        return [Remark(it.file, it.line, "mistake", it.cause) for it in found]
    message = "This line works on Python objects, which is far slower than compiled code."
    return [Remark(path, line, "slow", message) for path, line in slow_lines(translated)]
