"""One problem file, known by the hash of its content."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.common.words import Answer

CATEGORIES = ("application", "crafted", "random")
OTHER = "other"


@dataclass(frozen=True)
class Instance:
    id: str
    """The hash of the clean copy: comments, spacing and compression don't change it."""
    name: str
    """The file's name, with as many folders in front as make it unique in its suite."""
    path: Path
    """The clean copy in the cache, which is what solvers are given."""
    source: str
    """Where it came from: the absolute path of the user's file, or a generator's recipe."""
    format: str = "cnf"
    category: str = OTHER
    family: str = OTHER
    status: Answer | None = None
    """SAT or UNSAT, if the suite file or the generator's construction says so."""
    variables: int = 0
    clauses: int = 0
    warnings: tuple[str, ...] = ()
