"""What all pages have in common."""

from typing import TYPE_CHECKING, cast

from textual.containers import Vertical
from textual.widgets import Static

from hacklab.tui.frame import Frame
from hacklab.tui.text import BAD, explained, hint, plain

if TYPE_CHECKING:
    from hacklab.check.findings import Check
    from hacklab.lab.lab import Lab

WIDE, TALL = 140, 34
NO_RUNS = "No runs are stored yet.\n\nPress `1`, then `b` to bench a hack against the base."


class Page(Vertical):
    """It has a method `do_NAME` for each of its actions, and the class `-wide` if there is room."""

    @property
    def tui(self) -> Frame:
        return cast(Frame, self.app)

    @property
    def lab(self) -> "Lab":
        return self.tui.lab

    @property
    def is_deep(self) -> bool:
        """Whether Escape has something to close here, with `come_up`, before it leaves."""
        return False

    def come_up(self) -> None: ...

    def enter(self) -> None:
        """The page has come into view. Others may have changed the lab meanwhile."""

    def leave(self) -> None: ...

    def tick(self) -> None:
        """Called now and then while long work is under way."""

    def restyle(self) -> None:
        """The looks have changed."""

    def shows_check(self, check: "Check") -> bool:
        """A check has ended. Whether this page has shown its result."""
        return False

    def fail(self, error: Exception) -> None:
        """The page has nothing to show but why."""
        self.query_one(".empty", Static).update(plain(f"✗ {explained(error)}", BAD))
        self.add_class("-empty")

    def offers(self, action: str) -> bool:
        return True

    def why_not(self, action: str) -> str:
        return "That does not apply here now."

    @property
    def has_room(self) -> bool:
        """For several views at once."""
        return self.size.width >= WIDE and self.size.height >= TALL

    def on_resize(self) -> None:
        self.set_class(self.size.width >= WIDE, "-wide")

    def show_empty(self, text: str) -> None:
        """Put a hint at the next step in place of all else; with no text, take it away."""
        self.query_one(".empty", Static).update(hint(text))
        self.set_class(bool(text), "-empty")
        self.tui.redraw_bars()
