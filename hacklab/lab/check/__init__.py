"""Whether a hack is fit to hand in: it is within the size limit, and it builds."""

from dataclasses import dataclass
from threading import Event

from hacklab.common.errors import HackError
from hacklab.solvers.resolver import Resolver
from hacklab.solvers.size import SIZE_LIMIT


@dataclass(frozen=True)
class Check:
    edit_distance: int
    problems: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.problems


def check(resolver: Resolver, spelling: str, cancel: Event | None = None) -> Check:
    size, problems = resolver.shelf.patched(spelling).size, []
    if size >= SIZE_LIMIT:
        problems.append(f"Its size is {size}, and must be below {SIZE_LIMIT}.")
    try:
        resolver.resolve(spelling, cancel=cancel)
    except HackError as error:
        problems.append(str(error))
    return Check(size, tuple(problems))
