"""One problem file, known by the hash of its content."""

from dataclasses import dataclass
from pathlib import Path

from hacklab.common.words import Answer
from hacklab.suites.fetch.remote import Remote
from hacklab.suites.generate.generator import Recipe

CATEGORIES = ("application", "crafted", "random")
# These follow from a pseudo-Boolean file's content, and take the place of the others.
PB_CATEGORIES = tuple(
    f"{kind}-{terms}" for kind in ("DEC", "OPT", "SOFT", "PARTIAL") for terms in ("LIN", "NLC")
)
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
    """For messages: the absolute path of the user's file, or a generated instance's name."""
    format: str = "cnf"
    category: str = OTHER
    family: str = OTHER
    status: Answer | None = None
    """SAT or UNSAT, if the suite file or the generator's construction says so."""
    variables: int = 0
    clauses: int = 0
    warnings: tuple[str, ...] = ()
    """The reader's doubts about the file. They name a line, but not the file."""
    origin: Path | Remote | Recipe | None = None
    """What a saved suite needs to find or make it again."""
