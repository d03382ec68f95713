"""The first page: the lab's hacks, and the idea and diff of the one under the cursor."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from textual.app import ComposeResult
from textual.containers import Container, Vertical
from textual.widgets import Input, Static

from hacklab.common.errors import InputError
from hacklab.tui.pages import hack_dialogs
from hacklab.tui.pages.hack_views import HackDetail, group_of, hack_table, in_groups
from hacklab.tui.pages.page import Page
from hacklab.tui.text import hint
from hacklab.tui.widgets.dialogs import field
from hacklab.tui.widgets.table import TableView

if TYPE_CHECKING:
    from hacklab.lab.overview import HackState, Overview

FIRST_HACK = "lbd"
_NEED_NO_HACK = ("new", "import")
_ONLY_OWN = ("rename", "delete", "revisions", "describe", "external")


class HacksPage(Page):
    def compose(self) -> ComposeResult:
        self._hacks: list[HackState] = []
        self._marked: list[str] = []
        self._deleted: list[str] = []
        self._wanted: str | None = None
        self._loads = 0
        self._table = TableView(
            "hack-list", ["title", "hack"], ["size", "title", "speed-up", "check"]
        )
        self._filter = field(placeholder="Filter by name, title or state", id="filter")
        self._detail, self._next = HackDetail(), Static(classes="next")
        yield Static("Reading the hacks…", classes="empty")
        yield self._next
        with Container(id="hack-panes"):
            with Vertical(id="hack-box", classes="box") as self._box:
                yield from (self._filter, self._table)
            yield self._detail
        self.add_class("-empty")

    @cached_property
    def _overview(self) -> "Overview":
        from hacklab.lab.overview import Overview

        return Overview(self.lab)

    @property
    def current(self) -> "HackState | None":
        return None if self._table.row is None else self._hacks[self._table.row]

    @property
    def _name_here(self) -> str:
        assert self.current
        return self.current.entry.name

    @property
    def _chosen(self) -> list[str]:
        return self._marked or [self._name_here]

    def enter(self, hack: str | None = None) -> None:
        if hack:
            self._wanted, self._marked = hack, []
            self._filter.remove_class("-open").clear()  # It might hide that hack.
            self._table.filter("")
        self._loads += 1
        load, jobs = self._loads, self.tui.jobs

        def listed(found: "tuple[list[HackState], list[str]]") -> None:
            hacks, self._deleted = found
            hacks = in_groups(hacks)
            self._show(self._as_known(hacks))
            jobs.long("", lambda _: self._overview.completed(hacks), completed)

        def completed(hacks: "list[HackState]") -> None:
            if load == self._loads:
                self._show(hacks)

        def own() -> "list[HackState]":
            """These may have been edited, and are far sooner read than all the shipped ones."""
            names = set(self.lab.hacks.names()).intersection(edited)
            entries = [self.lab.hacks.entry(name) for name in names]
            return self._overview.completed(
                [replace(edited[one.name], entry=one) for one in entries]
            )

        def refreshed(hacks: "list[HackState]") -> None:
            fresh = {hack.entry.name: hack for hack in hacks}
            self._show([fresh.get(hack.entry.name, hack) for hack in self._hacks])

        if edited := {hack.entry.name: hack for hack in self._hacks if not hack.entry.shipped}:
            jobs.quick(own, refreshed, self.fail)
        jobs.quick(lambda: (self._overview.hacks(), self.lab.hacks.deleted()), listed, self.fail)
        if self.screen.focused is None:
            self.screen.set_focus(self._table)

    def _as_known(self, hacks: "list[HackState]") -> "list[HackState]":
        """With their checks and results as last read, until those have been read again."""
        known = {hack.entry.name: hack for hack in self._hacks}
        return [replace(known.get(hack.entry.name, hack), entry=hack.entry) for hack in hacks]

    def _show(self, hacks: "list[HackState]") -> None:
        wanted = self._wanted or (self.current.entry.name if self.current else None)
        if not self._hacks and not wanted and all(hack.entry.shipped for hack in hacks):
            wanted = FIRST_HACK
        names = [hack.entry.name for hack in hacks]
        self._hacks, self._wanted = hacks, None if wanted in names else self._wanted
        self._marked = [name for name in self._marked if name in names]
        row = names.index(wanted) if wanted and wanted in names else 0
        self._table.groups = dict(enumerate(map(group_of, hacks)))
        self._table.show(hack_table(hacks, self._marked), row)
        self._box.border_title = f"Hacks ({len(hacks)})"
        own = sum(not hack.entry.shipped for hack in hacks)
        self._box.border_subtitle = hint(
            f"{own} of your own, {len(hacks) - own} shipped · `enter` reads one"
        )
        self.show_empty("" if hacks else "This lab has no hacks yet.\n\nPress `n` to start one.")
        if self.display and self.screen.focused is None:
            self._table.focus()

    def on_table_view_moved(self) -> None:
        self.tui.chosen_hack = self.current.entry if self.current else None
        self._detail.show(self.current)
        self._next.update(hint(self._next_step()))
        self.tui.redraw_bars()

    def _next_step(self) -> str:
        hack = self.current
        if hack is None or self._marked:
            marked = f"{len(self._marked)} marked: `b` benches, `s` stacks, `esc` unmarks."
            return marked if self._marked else "Press `esc` to see all hacks."
        if hack.entry.shipped:
            return "Press `b` to see whether this hack beats the base, or `n` to write your own."
        if not hack.entry.size or (hack.check and not hack.check.ok):
            return "Next: `e` opens this hack in the editor."
        if hack.check is None:
            return "Next: `c` checks that this hack is sound."
        if hack.comparison is None or hack.edited_since:
            return "Next: `b` benches this hack against the base."
        return "Next: `v` shows its results, `P` and `T` show why, `o` exports it."

    def on_table_view_chosen(self) -> None:
        self._detail.focus()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._table.filter(event.value)

    def on_input_submitted(self) -> None:
        self._table.focus()

    @property
    def is_deep(self) -> bool:
        return bool(self._marked) or self._filter.has_class("-open") or self._detail.has_focus

    def come_up(self) -> None:
        if self._filter.has_class("-open") and not self._detail.has_focus:
            self._filter.remove_class("-open").clear()
        elif not self._detail.has_focus:
            self._marked = []
            self._show(self._hacks)
        self._table.focus()

    def offers(self, action: str) -> bool:
        if action in ("undo", "stack"):
            return bool(self._deleted) if action == "undo" else len(self._marked) > 1
        if self.current is None:
            return action in _NEED_NO_HACK
        return not (action in _ONLY_OWN and self.current.entry.shipped)

    def why_not(self, action: str) -> str:
        if action in _ONLY_OWN and self.current:
            return f"{self._name_here} comes with hacklab. Press f to fork it."
        reasons = {"undo": "No hack has been deleted.", "stack": "Mark two hacks with Space first."}
        return reasons.get(action, "No hack is chosen.")

    def do_filter(self) -> None:
        self._filter.add_class("-open")
        self.screen.set_focus(self._filter)

    def do_mark(self) -> None:
        name = self._name_here
        others = [each for each in self._marked if each != name]
        self._marked = others if name in self._marked else [*others, name]
        self._show(self._hacks)

    async def do_bench(self) -> None:
        await self.tui.show("run", solvers=self._chosen, start=True)

    async def do_set_up(self) -> None:
        await self.tui.show("run", solvers=self._chosen)

    def do_results(self) -> None:
        chosen, tui = self._chosen, self.tui

        def failed(error: Exception) -> None:
            if isinstance(error, InputError):
                error = InputError(error.cause, "Press b to bench it.")
            tui.report(error)

        tui.jobs.quick(lambda: self.lab.compare(*chosen), tui.compare, failed)

    async def do_profile(self) -> None:
        await self._explain("profile")

    async def do_trace(self) -> None:
        await self._explain("trace")

    async def _explain(self, view: str) -> None:
        from hacklab.lab.choices import Subject

        await self.tui.show("why", subject=Subject(self._name_here), view=view)

    async def do_edit(self) -> None:
        if self.current and self.current.entry.shipped:
            self.do_fork()
        else:
            await self.tui.show("edit", hack=self._name_here)

    def do_external(self) -> None:
        self.tui.edit_outside(self._name_here)

    def do_check(self) -> None:
        hack_dialogs.check(self.tui, self._name_here)

    def do_new(self) -> None:
        hack_dialogs.new(self.tui)

    def do_fork(self) -> None:
        hack_dialogs.new(self.tui, [self._name_here])

    def do_stack(self) -> None:
        hack_dialogs.new(self.tui, self._marked)

    def do_rename(self) -> None:
        hack_dialogs.rename(self.tui, self._name_here)

    def do_delete(self) -> None:
        hack_dialogs.delete(self.tui, self._name_here)

    def do_undo(self) -> None:
        hack_dialogs.restore(self.tui, self._deleted)

    def do_import(self) -> None:
        hack_dialogs.take_in(self.tui)

    def do_export(self) -> None:
        hack_dialogs.export(self.tui, self._name_here)

    def do_revisions(self) -> None:
        hack_dialogs.revert(self.tui, self._name_here)

    def do_describe(self) -> None:
        assert self.current
        hack_dialogs.describe(self.tui, self.current.entry)

    def do_portfolio(self) -> None:
        from hacklab.tui.pages.portfolio import put_together

        put_together(self.tui, self._chosen)
