"""The built-in editor. What is typed is saved by itself, so a quit or a crash loses nothing."""

from collections.abc import Callable, Iterable

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import OptionList, Static

from hacklab.check.findings import Check, Finding
from hacklab.lab.editing import Editing, Spot
from hacklab.results.display.tables import Cell, Table
from hacklab.tui.pages import hack_dialogs
from hacklab.tui.pages.edit_help import EditHelp
from hacklab.tui.pages.findings import Findings, open_explained
from hacklab.tui.pages.hack_views import size_meter
from hacklab.tui.pages.page import Page
from hacklab.tui.text import BAD, MUTED, explained, plain
from hacklab.tui.widgets.code import LIGHT_CODE, CodeArea
from hacklab.tui.widgets.dialogs import Choice, Chooser
from hacklab.tui.widgets.table import TableView

SECONDS_BEFORE_SAVING = 0.4
NO_HACK = (
    "No hack of your own is open.\n\nPress `n` to start one, or `1` to choose one and then `e`."
)


class EditPage(Page):
    def compose(self) -> ComposeResult:
        self._editing: Editing | None = None
        self._path, self._saved = "", ""
        self._paths: list[str] = []
        self._is_due = self._is_edited = False  # Edited since the last check began.
        self._code, self._findings = CodeArea(), Findings()
        self._help = EditHelp(self.tui, self._code)
        self._came_from: list[Spot] = []  # For each jump to a definition.
        self._files = TableView("files", ["file"])
        self._files.add_class("box").border_title = "Files"
        yield Static("Opening the hack…", classes="empty")
        with Horizontal():
            yield self._files
            with Vertical():
                with Vertical(classes="box") as self._box:
                    yield from (self._code, self._help)
                yield self._findings
        self.add_class("-empty")

    def enter(self, hack: str | None = None, spot: Spot | None = None) -> None:
        chosen = self.tui.chosen_hack
        own = chosen.name if chosen and not chosen.shipped else None
        before, path = self._editing, self._path
        name = hack or (before.name if before else own)

        def load() -> tuple[Editing, Spot, Check | None] | None:
            if name is None or name not in self.lab.hacks.names():
                return None
            editing = Editing(self.lab.hacks, name)
            check = self.lab.last_check(name)
            stays = before and before.name == name and path in editing.files()
            return editing, spot or (Spot("", path, 0) if stays else editing.start()), check

        self.restyle()
        self.leave()
        self._code.read_only = True  # Until it is known to show what is on disk.
        self.tui.jobs.quick(load, self._loaded, self._not_loaded)

    def _loaded(self, found: tuple[Editing, Spot, Check | None] | None) -> None:
        before, self._editing = self._editing, found[0] if found else None
        self.show_empty("" if found else NO_HACK)
        if found:
            editing, spot, check = found
            if before is None or before.name != editing.name:
                self._path, self._came_from = "", []
            self._findings.show(check)
            self._is_edited = False
            self._open(spot)

    def _not_loaded(self, error: Exception) -> None:
        self._editing = None
        self.fail(error)

    def _open(self, spot: Spot) -> None:
        """Line 0 leaves the cursor where it is."""
        editing = self._editing
        assert editing

        def opened(text: str) -> None:
            if (spot.path, text) != (self._path, self._saved):
                self._code.open(spot.path, text)
                self._path = spot.path
                self._saved = self._code.text
            if spot.line:
                self._code.go_to(spot.line)
            self._box.border_title = plain(f"{editing.name} · {_short(spot.path)}")
            self._code.read_only = False
            if self.display:
                self._code.focus()
            self._help.opened(editing, spot.path)
            self._measure()

        def failed(error: Exception) -> None:
            self._code.read_only = not self._path
            self.tui.report(error)

        self.leave()
        self._code.read_only = True
        self.tui.jobs.quick(lambda: editing.read(spot.path), opened, failed)

    def on_text_area_changed(self) -> None:
        if self._is_due or self._code.text != self._saved:
            self._help.edited()
            if not self._is_due:
                self.set_timer(SECONDS_BEFORE_SAVING, self.do_save)
            self._is_due = True

    def on_text_area_selection_changed(self) -> None:
        self._help.redraw()

    def on_code_area_menu_changed(self) -> None:
        self._help.redraw()

    def on_code_area_names_wanted(self, event: CodeArea.NamesWanted) -> None:
        self._help.complete(event.menu)

    def leave(self) -> None:
        editing, path, text = self._editing, self._path, self._code.text
        if editing and path and text != self._saved:
            self._saved, self._is_edited = text, True
            self._findings.outdate()
            self.tui.jobs.quick(lambda: editing.write(path, text), failed=self._not_saved)

    def _not_saved(self, error: Exception) -> None:
        self._saved = ""
        self._box.border_subtitle = plain("✗ not saved", BAD)
        self.tui.report(error)

    def do_save(self) -> None:
        self._is_due = False
        self.leave()
        self._measure()

    def _measure(self) -> None:
        def measured(found: tuple[list[str], dict[str, int]]) -> None:
            self._paths, sizes = found
            rows = [
                [Cell(_short(path), tone="own" * (path in sizes)), _size(sizes.get(path))]
                for path in self._paths
            ]
            row = self._paths.index(self._path) if self._path in self._paths else None
            self._files.show(Table(["file", "size"], rows), row)
            if self._saved or not self._code.text:
                self._box.border_subtitle = plain("saved · ", MUTED) + size_meter(
                    sum(sizes.values())
                )

        def failed(error: Exception) -> None:
            self._box.border_subtitle = plain(explained(error).partition("\n")[0], BAD)

        if editing := self._editing:
            self.tui.jobs.quick(lambda: (editing.files(), editing.sizes()), measured, failed)

    def restyle(self) -> None:
        self._code.theme = "css" if self.tui.looks.dark else LIGHT_CODE.name

    def on_table_view_moved(self) -> None:
        if self._files.has_focus and self._files.is_mouse_over:
            self.on_table_view_chosen()

    def on_table_view_chosen(self) -> None:
        if self._files.row is not None and not self._code.read_only:
            self._open(Spot("", self._paths[self._files.row], 0))

    def shows_check(self, check: Check) -> bool:
        if self._editing is None or self._editing.name != check.name:
            return False
        self._findings.show(check)
        if self._is_edited:
            self._findings.outdate()
        return True

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        finding = self._findings.at(event.option_index)
        if finding and finding.place:
            self._open(Spot("", finding.place.path, finding.place.line))
        elif finding:
            self._explain(finding)

    def _explain(self, finding: Finding) -> None:
        self.leave()
        open_explained(self.tui, self._name_here, finding)

    @property
    def is_deep(self) -> bool:
        return self._findings.has_focus or self._files.has_focus or bool(self._came_from)

    def come_up(self) -> None:
        if self._code.has_focus:
            self._open(self._came_from.pop())
        self._code.focus()

    def offers(self, action: str) -> bool:
        if self._editing is None or action == "new":
            return self._editing is None and action == "new"
        if action in ("complete", "definition", "import"):
            return self._path.endswith(".py")
        if action == "counterexample":
            return self._findings.refuted is not None
        return action != "findings" or self._findings.display

    def why_not(self, action: str) -> str:
        if self._editing is None:
            return "No hack is open yet."
        if action in ("counterexample", "findings"):
            return f"A check has shown no {action} yet. Ctrl+T checks the hack."
        return super().why_not(action)

    @property
    def _name_here(self) -> str:
        assert self._editing
        return self._editing.name

    def _choose(self, title: str, spots: Callable[[Editing], Iterable[Spot]]) -> None:
        editing = self._editing
        assert editing

        def listed() -> list[Choice[Spot]]:
            return [Choice(at.label.strip(), _note(at), at) for at in spots(editing)]

        self.leave()
        chooser = Chooser(title, None, self._open)  # At once, or the next keys would edit the code.
        self.app.push_screen(chooser)
        self.tui.jobs.quick(listed, chooser.fill)

    def do_complete(self) -> None:
        self._code.open_menu(asked=True)

    def do_definition(self) -> None:
        here = Spot("", self._path, self._code.cursor_location[0] + 1)

        def go_to(spot: Spot) -> None:
            self._came_from.append(here)
            self._open(spot)

        self._help.find_definition(go_to)

    def do_import(self) -> None:
        self._help.add_imports()

    def do_next_mark(self) -> None:
        if remark := self._help.next_remark():
            self._open(Spot("", remark.path, remark.line))
        else:
            self.tui.say("No mistake and no slow line has been found.")

    def do_jump(self) -> None:
        self._choose("Go to", Editing.places)

    def do_find(self) -> None:
        self._choose("Find", Editing.lines)

    def do_files(self) -> None:
        self._choose("Open", lambda editing: (Spot(_short(p), p, 0) for p in editing.files()))

    def do_check(self) -> None:
        self.leave()
        self._is_edited = False
        hack_dialogs.check(self.tui, self._name_here)

    async def do_bench(self) -> None:
        await self.tui.show("run", solvers=[self._name_here], start=True)

    def do_findings(self) -> None:
        (self._code if self._findings.has_focus else self._findings).focus()

    def do_counterexample(self) -> None:
        assert self._findings.refuted
        self._explain(self._findings.refuted)

    def do_external(self) -> None:
        name, path = self._name_here, self._path
        self.leave()
        self.tui.jobs.quick(lambda: None, lambda _: self.tui.edit_outside(name, path))

    def do_new(self) -> None:
        hack_dialogs.new(self.tui)


def _short(path: str) -> str:
    return path.removeprefix("base_solver/")


def _size(size: int | None) -> Cell:
    return Cell("" if size is None else str(size), size or 0)


def _note(spot: Spot) -> str:
    return f"{_short(spot.path)}:{spot.line}" if spot.line else ""
