"""Dialogs: read something, choose something, fill something in. Escape closes each."""

import asyncio
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar, cast

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.events import Click
from textual.screen import ModalScreen
from textual.widgets import Input, Label, OptionList, Static

from hacklab.tui import actions
from hacklab.tui.frame import Frame
from hacklab.tui.text import BAD, HEADING, KEY, MUTED, explained, hint, lines, plain

T = TypeVar("T")
MOST_LISTED, WIDEST_LABEL = 100, 46


class Dialog(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss")]

    @property
    def tui(self) -> Frame:
        return cast(Frame, self.app)

    def frame(self, title: str, keys: str) -> Vertical:
        box = Vertical(classes="dialog")
        box.border_title, box.border_subtitle = plain(title), hint(keys)
        return box

    def on_mount(self) -> None:
        """Textual would give the focus only later, and lose the keys that come first."""
        self.set_focus(next(iter(self.query(self.AUTO_FOCUS or "Input")), None))

    def on_click(self, event: Click) -> None:
        if event.widget is self:
            self.dismiss()


class Reader(Dialog):
    AUTO_FOCUS = "VerticalScroll"

    def __init__(self, title: str, content: Content) -> None:
        super().__init__()
        self._heading, self._content = title, content

    def compose(self) -> ComposeResult:
        with self.frame(self._heading, "`↑↓` scroll  `esc` close"), VerticalScroll():
            yield Static(self._content)


@dataclass(frozen=True)
class Choice(Generic[T]):
    label: str
    note: str
    value: T


class Chooser(Dialog, Generic[T]):
    """A list that narrows as one types. With None for `choices`, it waits for `fill`."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "move(-10)"),
        Binding("pagedown", "move(10)"),
    ]

    def __init__(
        self, title: str, choices: Sequence[Choice[T]] | None, chosen: Callable[[T], object]
    ) -> None:
        super().__init__()
        self._heading, self._choices, self._chosen = title, choices, chosen
        self._listed: list[Choice[T]] = []
        self._list = OptionList(compact=True)
        self._list.can_focus = False
        self._field, self._is_submitted = field(placeholder="Type to narrow the list"), False

    def compose(self) -> ComposeResult:
        with self.frame(self._heading, "`↑↓` move  `enter` choose  `esc` close"):
            yield self._field
            yield self._list

    def on_mount(self) -> None:
        self._narrow("")

    def fill(self, choices: Sequence[Choice[T]]) -> None:
        self._choices = choices
        if self.is_active:
            self._narrow(self._field.value)
            if self._is_submitted:
                self._list.action_select()

    def on_input_changed(self, event: Input.Changed) -> None:
        self._narrow(event.value)

    def _narrow(self, typed: str) -> None:
        words = typed.casefold().split()
        fitting = [
            each
            for each in self._choices or ()
            if all(word in f"{each.label} {each.note}".casefold() for word in words)
        ]
        fitting.sort(key=lambda each: not all(word in each.label.casefold() for word in words))
        self._listed = fitting[:MOST_LISTED]
        width = min(WIDEST_LABEL, max((len(each.label) for each in self._listed), default=0))
        self._list.set_options(
            plain(each.label).truncate(width, ellipsis=True, pad=True)
            + plain(f"  {each.note}", "dim")
            for each in self._listed
        )
        self._list.highlighted = 0 if self._listed else None

    def action_move(self, step: int) -> None:
        if self._list.highlighted is not None:
            self._list.highlighted = max(0, self._list.highlighted + step)

    def on_input_submitted(self) -> None:
        self._is_submitted = True
        self._list.action_select()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss()
        value = self._listed[event.option_index].value
        self.tui.jobs.quick(lambda: value, self._chosen)


@dataclass(frozen=True)
class FormField:
    label: str
    value: str = ""
    placeholder: str = ""


class Form(Dialog, Generic[T]):
    """`work` gets the answers in a worker. If it fails, the form stays open and says why."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        # With priority, the focus moves before the next key is handed to a field.
        Binding("up,shift+tab", "app.focus_previous", priority=True),
        Binding("down,tab", "app.focus_next", priority=True),
    ]

    def __init__(
        self,
        title: str,
        about: str,
        questions: Sequence[FormField],
        work: Callable[..., T],
        then: Callable[[T], object],
    ) -> None:
        super().__init__()
        self._heading, self._about, self._questions = title, about, questions
        self._work, self._then, self._busy = work, then, False
        self._problem = Static(classes="problem")

    def compose(self) -> ComposeResult:
        keys = "`tab` next  " * (len(self._questions) > 1) + "`enter` confirm  `esc` cancel"
        with self.frame(self._heading, keys):
            yield Static(plain(self._about), classes="about")
            for question in self._questions:
                with Horizontal(classes="row"):
                    yield Label(plain(question.label))
                    yield field(question.value, question.placeholder)
            yield self._problem

    async def on_input_submitted(self) -> None:
        if not self._busy:
            self._busy = True
            for box in self.query(Input):  # An earlier field may still have keys in its queue.
                box.call_later((caught_up := asyncio.Event()).set)
                await caught_up.wait()
            self._problem.update(plain("Working…", MUTED))
            answers = [each.value.strip() for each in self.query(Input)]
            self.tui.jobs.quick(lambda: self._work(*answers), self._done, self._failed)

    def _done(self, result: T) -> object:
        if self.is_active:
            self.dismiss()
        return self._then(result)

    def _failed(self, error: Exception) -> None:
        self._busy = False
        self._problem.update(plain(f"✗ {explained(error)}", BAD))


def field(value: str = "", placeholder: str = "", id: str | None = None) -> Input:
    box = Input(value, placeholder, id=id, compact=True)
    box.cursor_blink = False  # Blinking would redraw all through a bench.
    return box


def help_text(first: str) -> Content:
    """Every action, the present page's first."""
    parts = [hint("The loop: `n`ew, `e`dit, `c`heck, `b`ench, read the conclusion, export.")]
    for page in dict.fromkeys([first, actions.ANYWHERE, *actions.PAGES]):
        parts += [Content(), plain(page.title(), HEADING)]
        for action in actions.of_page(page):
            keys = " ".join(map(actions.shown, action.keys.split())) or "palette"
            parts.append(plain(f"{keys:>9}  ", KEY) + action.help)
    return lines([*parts, Content(), plain("^ means Ctrl. The mouse works too.", MUTED)])
