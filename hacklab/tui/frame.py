"""What a page or a dialog may ask of the app. It knows no page, so any page may import it."""

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

from textual.app import App, SuspendNotSupported

import hacklab
from hacklab.common.errors import Cancelled, InputError
from hacklab.tui.jobs import Jobs
from hacklab.tui.looks import read_looks
from hacklab.tui.text import explained, plain

if TYPE_CHECKING:
    from hacklab.check.findings import Check
    from hacklab.hacks.collection import Entry
    from hacklab.lab.lab import Lab
    from hacklab.results.outcome import Outcome


class Frame(App[int], inherit_bindings=False):
    def __init__(self, lab: "Lab | None" = None) -> None:
        # Textual's own filter for NO_COLOR fails on a plot.
        super().__init__(ansi_color=True if os.environ.get("NO_COLOR") else None)
        if lab:
            self.lab = lab
        self.jobs, self.looks = Jobs(self.call_later, self.report), read_looks()
        self.chosen_hack: Entry | None = None
        """The one under the cursor in the list of hacks."""
        self.in_editor = False

    @cached_property
    def lab(self) -> "Lab":
        """A worker is the first to ask, so that its imports come after the first screen."""
        return hacklab.Lab()

    def say(self, text: str) -> None:
        self.notify(plain(text).plain, markup=False)

    def warn(self, text: str) -> None:
        self.notify(plain(text).plain, title="Warning", severity="warning", markup=False)

    def report(self, error: Exception) -> None:
        if not isinstance(error, Cancelled):
            text = plain(explained(error)).plain
            self.notify(text, title="Error", severity="error", timeout=10, markup=False)
        self.redraw_bars()

    def copy(self, command: str) -> None:
        self.copy_to_clipboard(command)
        self.say(f"Copied, if your terminal allows it:\n{command}")

    def edit_outside(self, hack: str, file: str | None = None) -> None:
        failure, self.in_editor = None, True
        try:
            with self.suspend():
                try:
                    self.lab.edit(hack, file)
                except Exception as error:  # Raised in here, it would skip the resume.
                    failure = error
        except SuspendNotSupported:
            remedy = f"Run `hacklab edit {hack}` in another one."
            failure = InputError("this terminal cannot be handed to an editor.", remedy)
        self.in_editor = False
        self.reload("hacks", "edit")
        if failure:
            raise failure

    async def compare(self, outcome: "Outcome") -> None:
        await self.show("compare", outcome=outcome)

    # The rest needs the pages, and is the app's to define.

    async def show(self, name: str, **wanted: Any) -> None:
        """Go to a page. `wanted` is for its `enter`."""
        raise NotImplementedError

    def reload(self, *pages: str) -> None:
        """If one of these pages is in view, have it read the lab again."""
        raise NotImplementedError

    def checked(self, check: "Check") -> None:
        """Show a check's result: in the editor if the hack is open there, else in the list."""
        raise NotImplementedError

    def redraw_bars(self) -> None:
        raise NotImplementedError
