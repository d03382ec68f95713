"""What the editor does between keys: it completes names, marks lines, and builds the hack."""

from collections.abc import Callable

from textual.content import Content
from textual.timer import Timer
from textual.widgets import Static

from hacklab.code_help import imports, names
from hacklab.code_help.draft import Draft
from hacklab.code_help.marks import Gutter, LineMark, marks
from hacklab.code_help.names import Name
from hacklab.code_help.side_process import SideProcess
from hacklab.common.errors import Cancelled
from hacklab.lab.editing import Editing, Spot
from hacklab.results.display.numbers import count
from hacklab.tui.frame import Frame
from hacklab.tui.jobs import Work
from hacklab.tui.text import BAD, DOUBTFUL, MUTED, explained, hint, plain
from hacklab.tui.widgets.code import CodeArea
from hacklab.tui.widgets.completion import Menu

SECONDS_BEFORE_MARKING = 0.3
SECONDS_BEFORE_BUILDING = 2.0
LEGEND = "In the margin: + added, ~ changed, _ removed below, ✗ a mistake, ! a slow line."


class EditHelp(Static):
    """It shows what it has to say in two lines below the code."""

    def __init__(self, tui: Frame, code: CodeArea) -> None:
        super().__init__(id="edit-help")
        self._tui, self._code = tui, code
        self._editing: Editing | None = None
        self._path = ""
        # Two, so that a name is never kept waiting by the marks.
        self._for_names, self._for_marks = SideProcess(), SideProcess()
        self._waits: list[Timer] = []
        self._marking: Work | None = None
        self._building: Work | None = None
        self._build_note = Content()
        self._shown = Content()

    def on_unmount(self) -> None:
        self._for_names.close()
        self._for_marks.close()

    @property
    def _draft(self) -> Draft:
        assert self._editing
        return self._editing.draft(self._path, self._code.text)

    def opened(self, editing: Editing, path: str) -> None:
        if self._editing is None or self._editing.name != editing.name:
            self._build_note = Content()
        self._editing, self._path = editing, path
        self._mark()

    def edited(self) -> None:
        for timer in self._waits:
            timer.stop()
        if self._building:
            self._building.stop()
        self._building, self._build_note = None, Content()
        self._waits = [
            self.set_timer(SECONDS_BEFORE_MARKING, self._mark),
            self.set_timer(SECONDS_BEFORE_BUILDING, self._build),
        ]

    def _mark(self) -> None:
        """One at a time. If the text has changed meanwhile, the next starts at once."""
        editing = self._editing
        if editing is None or self._marking:
            return
        draft = self._draft

        def marked(found: Gutter) -> None:
            self._marking = None
            if draft != self._draft:
                return self._mark()
            self._code.show_marks(found)
            return self.redraw()

        def work(_: Work) -> Gutter:
            return self._for_marks.call(marks, draft, editing.original(draft.path))

        self._marking = self._tui.jobs.long("", work, marked, lambda _: marked(Gutter()))

    def _build(self) -> None:
        """So that a bench or a check finds it done. Beside either, it would only slow them."""
        editing, jobs = self._editing, self._tui.jobs
        has_mistakes = any(each.is_mistake for each in self._code.marks.remarks)
        if editing is None or jobs.visible or has_mistakes:
            return

        def note(text: Content) -> None:
            if job is self._building:
                self._build_note = text
                self.redraw()

        def failed(error: Exception) -> None:
            if not isinstance(error, Cancelled):
                note(plain(f"✗ {explained(error).partition(chr(10))[0]}", BAD))

        job = self._building = jobs.unseen(
            lambda job: editing.build(job.cancel),
            lambda _: note(plain("Built, and ready to run.", MUTED)),
            failed,
        )
        note(plain("Building in the background…", MUTED))

    def complete(self, menu: Menu) -> None:
        draft = self._draft
        if draft.is_python:
            self._tui.jobs.long(
                "",
                lambda _: self._for_names.call(names.completions, draft, menu.start),
                lambda found: self._code.fill_menu(menu, found),
                lambda _: None,  # Jedi may stumble over code that is half typed.
            )

    def find_definition(self, go_to: Callable[[Spot], object]) -> None:
        draft, at = self._draft, self._code.cursor_location

        def found(name: Name | None) -> None:
            if name and name.path:
                go_to(Spot("", name.path, name.line))
            elif name:
                self._tui.say(f"{name.name} is Python's own.")
            else:
                self._tui.say("There is no name here that the solver defines.")

        self._tui.jobs.long("", lambda _: self._for_names.call(names.definition, draft, at), found)

    def add_imports(self) -> None:
        draft = self._draft

        def found(missing: tuple[list[Name], list[str]]) -> None:
            known, unknown = missing
            if draft.path != self._path:
                return
            for name in known:
                self._code.add_import(name)
            said = [f"Imported {name.name} from {name.module}." for name in known]
            said += [f"No module of the solver defines {name}." for name in unknown]
            self._tui.say("\n".join(said) or "This file lacks no import.")

        self._tui.jobs.long(
            "", lambda _: self._for_names.call(imports.missing_imports, draft), found
        )

    def next_remark(self) -> LineMark | None:
        here = self._path, self._code.cursor_location[0] + 1
        remarks = sorted(self._code.marks.remarks)
        return next((each for each in remarks if each[:2] > here), remarks[0] if remarks else None)

    def redraw(self) -> None:
        text = self._text()
        if not text.is_same(self._shown):
            self._shown = text
            self.update(text, layout=False)

    def _text(self) -> Content:
        if name := self._code.menu and self._code.menu.chosen:
            about = plain(f"  {name.about}", MUTED)
            return hint("`tab` ") + plain(name.name + name.signature) + about
        remarks, here = self._code.marks.remarks, (self._path, self._code.cursor_location[0] + 1)
        if remark := next((each for each in remarks if each[:2] == here), None):
            sign, style = ("✗", BAD) if remark.is_mistake else ("!", DOUBTFUL)
            return plain(f"{sign} {remark.message}", style)
        mistakes = sum(each.is_mistake for each in remarks)
        counts = {"mistake": mistakes, "slow line": len(remarks) - mistakes}
        if found := " and ".join(count(number, kind) for kind, number in counts.items() if number):
            summary = plain(f"{found}: ", BAD if mistakes else DOUBTFUL)
            return summary + hint("`f8` goes to the next.  ") + self._build_note
        return self._build_note or plain(LEGEND * bool(self._code.marks.changes), MUTED)
