"""What a suite lists, before any instance is read or generated."""

from dataclasses import dataclass, field
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.words import Answer
from hacklab.suites.fetch.remote import Remote
from hacklab.suites.generate.generator import Recipe

Place = tuple[Path | str | None, int | None]
"""A file and a line, for an error to name."""


@dataclass(frozen=True)
class Item:
    origin: Path | Remote | Recipe
    category: str
    family: str
    status: Answer | None = None
    id: str | None = None
    """The instance that `status` was said of, if the suite file names it."""
    listed_at: Place = (None, None)


@dataclass
class Outline:
    name: str
    items: list[Item] = field(default_factory=list)
    problems: list[InputError] = field(default_factory=list)
    timeout: float | None = None
    scrambles: int | None = None
    description: str = ""
    file: Path | None = None
    tracks: dict[str, Place] = field(default_factory=dict)
    """What `track:` says, here or in the suites that this one is made of."""

    @property
    def remotes(self) -> list[Remote]:
        return [item.origin for item in self.items if isinstance(item.origin, Remote)]
