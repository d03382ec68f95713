"""What a check needs of the lab that asks for it."""

from pathlib import Path
from typing import Protocol

from hacklab.hacks.collection import HackCollection
from hacklab.results.store.store import Store
from hacklab.solvers.resolver import Resolver


class LabContext(Protocol):
    root: Path
    state: Path
    """The lab's `.hacklab/`."""
    results: Path
    """The file of the store, which is there only once something has been benched."""

    @property
    def collection(self) -> HackCollection: ...

    def resolver(self) -> Resolver: ...

    def store(self) -> Store: ...
