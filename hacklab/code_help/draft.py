"""A file as it stands in the editor, saved or not."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.hacks.base import ROOT
from hacklab.hacks.tree import Tree, read_tree

Position = tuple[int, int]
"""A row and a column, both counted from 0."""


@dataclass(frozen=True)
class Draft:
    folder: Path
    """The hack's work tree."""
    path: str
    text: str

    @property
    def is_python(self) -> bool:
        return self.path.startswith(ROOT) and self.path.endswith(".py")

    @property
    def lines(self) -> list[str]:
        return self.text.replace("\r\n", "\n").split("\n")

    def tree(self) -> Tree:
        return {**read_tree(self.folder), self.path: self.text.encode(errors="replace")}
