"""What a suite lists, before any instance is read or generated."""

from dataclasses import dataclass, field
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.suites.generator import Recipe


@dataclass(frozen=True)
class Item:
    origin: Path | Recipe
    category: str
    family: str
    status: Answer | None = None
    id: str | None = None
    """The instance that `status` was said of, if the suite file names it."""
    listed_at: tuple[Path | str | None, int | None] = (None, None)


@dataclass
class Outline:
    name: str
    items: list[Item] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    timeout: float | None = None
    description: str = ""
    file: Path | None = None
