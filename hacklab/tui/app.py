"""The app: its pages, the status line and the footer, and the way from a key to its action."""

import inspect
import logging
import signal
import time
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from textual.app import ComposeResult, SystemCommand
from textual.binding import BindingType
from textual.containers import Container
from textual.screen import Screen
from textual.widget import AwaitMount

from hacklab.tui import actions
from hacklab.tui.actions import ACTIONS, ANYWHERE, PAGES, Action
from hacklab.tui.frame import Frame
from hacklab.tui.looks import DARK, LIGHT
from hacklab.tui.pages.hacks import HacksPage
from hacklab.tui.pages.page import Page
from hacklab.tui.widgets.bars import KeyBar, StatusLine, TopBar
from hacklab.tui.widgets.dialogs import Reader, help_text

if TYPE_CHECKING:
    from hacklab.check.findings import Check
    from hacklab.lab.lab import Lab

SECONDS_BETWEEN_REDRAWS = 0.5  # While work is under way; a bench must not compete with them.


class HacklabApp(Frame, inherit_bindings=False):
    TITLE = "hacklab"
    CSS_PATH = "hacklab.tcss"
    AUTO_FOCUS = None
    BINDINGS: ClassVar[list[BindingType]] = [*actions.bindings()]

    def __init__(self, lab: "Lab | None" = None) -> None:
        super().__init__(lab)
        self.page: Page = HacksPage(id=PAGES[0])
        self.pages = {PAGES[0]: self.page}
        self._trail: list[str] = []
        self._fault: Exception | None = None
        self._messages = _Messages(self.say, self.warn)
        self.animation_level = "none"
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self.theme = (DARK if self.looks.dark else LIGHT).name

    def compose(self) -> ComposeResult:
        self._top, self._status, self._keys = TopBar(), StatusLine(), KeyBar()
        self._pages = Container(self.page, id="pages")
        yield from (self._top, self._pages, self._status, self._keys)

    def on_mount(self) -> None:
        logging.getLogger("hacklab").setLevel(logging.INFO)
        logging.getLogger("hacklab").addHandler(self._messages)
        self.set_interval(SECONDS_BETWEEN_REDRAWS, self._tick)
        self.watch(self.screen, "focused", self.redraw_bars)
        self.call_after_refresh(self.page.enter)

    def on_unmount(self) -> None:
        self._close()

    def run_to_end(self) -> int:
        """A fault is raised once the terminal is restored and every child has ended."""
        try:
            code = self.run()
        finally:
            self._close()
        if self._fault:
            raise self._fault
        return code or 0

    def end_on_signal(self, number: int) -> None:
        if self._loop and not (self.in_editor and number == signal.SIGINT):
            self._loop.call_soon_threadsafe(self.call_later, self.end, 128 + number)

    async def end(self, code: int) -> None:
        """Textual fails, or waits for ever, if it ends while a dialog is half mounted."""
        await AwaitMount(self.screen, self.screen_stack)
        self.exit(code)

    def _close(self) -> None:
        logging.getLogger("hacklab").setLevel(logging.NOTSET)
        logging.getLogger("hacklab").removeHandler(self._messages)
        self.page.leave()
        self.jobs.close()

    def _handle_exception(self, error: Exception) -> None:
        self._fault = self._fault or error
        super()._handle_exception(error)
        self._exit_renderables.clear()  # Textual's traceback.

    async def show(self, name: str, **wanted: Any) -> None:
        """Go to a page, which is imported when first needed. `wanted` is for its `enter`."""
        if name not in self.pages:
            module = import_module(f"hacklab.tui.pages.{name}")
            self.pages[name] = getattr(module, f"{name.title()}Page")(id=name)
            self.pages[name].display = False
            await self._pages.mount(self.pages[name])
        if self.page.id != name:
            self.page.leave()
            self._trail = [*(each for each in self._trail if each != name), str(self.page.id)]
            self.page.display, self.page = False, self.pages[name]
            self.page.display = True
            self._pages.screen.set_focus(None)
        self.page.enter(**wanted)
        self.redraw_bars()

    def reload(self, *pages: str) -> None:
        if self.page.id in pages:
            self.page.enter()

    def checked(self, check: "Check") -> None:
        if not self.page.shows_check(check):
            self.say(check.summary)
        self.reload("hacks")

    def offered(self) -> list[Action]:
        """The actions that apply now, the page's own first."""
        hidden = {"stop": not self.jobs.visible, "back": not self._trail and not self.page.is_deep}
        own = [each for each in actions.of_page(str(self.page.id)) if self.page.offers(each.name)]
        return [*own, *(each for each in actions.of_page(ANYWHERE) if not hidden.get(each.name))]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action != "do":
            return True
        wanted = ACTIONS[int(str(parameters[0]))]
        if len(self.screen_stack) > 1:
            return wanted.name == "quit"
        return wanted.page == self.page.id or wanted in self.offered()

    async def action_do(self, number: int) -> None:
        action = ACTIONS[number]
        try:
            if action.name.startswith("show_"):
                await self.show(action.name.removeprefix("show_"))
            elif action.page != ANYWHERE and not self.page.offers(action.name):
                self.say(self.page.why_not(action.name))
            else:
                owner = self if action.page == ANYWHERE else self.page
                if inspect.iscoroutine(waited := getattr(owner, f"do_{action.name}")()):
                    await waited
            await AwaitMount(self.screen, self.screen_stack[1:])  # The next key is a new dialog's.
        except Exception as error:
            self.report(error)
        self.redraw_bars()

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        for action in self.offered():
            if action.name != "palette":
                do = partial(self.action_do, ACTIONS.index(action))
                yield SystemCommand(action.help, action.key() and f"Key: {action.key()}", do)

    def redraw_bars(self) -> None:
        root = self.lab.root if "lab" in vars(self) else Path.cwd()
        self._top.show(str(self.page.id), root.name)
        self._status.show(
            [(job.label, time.monotonic() - job.started) for job in self.jobs.visible]
        )
        self._keys.show(self.offered())

    def _tick(self) -> None:
        if self.jobs.visible or self._status.display:
            self.page.tick()
            self.redraw_bars()

    async def do_back(self) -> None:
        if self.page.is_deep:
            self.page.come_up()
        elif self._trail:
            *trail, last = self._trail
            await self.show(last)
            self._trail = trail

    def do_stop(self) -> None:
        self.jobs.visible[-1].stop()

    def do_theme(self) -> None:
        self.looks.dark = not self.looks.dark
        self.theme = (DARK if self.looks.dark else LIGHT).name
        self._restyle()

    def do_braille(self) -> None:
        self.looks.braille = not self.looks.braille
        self.say(f"Plots are drawn with {'braille' if self.looks.braille else 'blocks'}.")
        self._restyle()

    def _restyle(self) -> None:
        self.jobs.quick(self.looks.save)
        for page in self.pages.values():
            page.call_after_refresh(page.restyle)

    def do_palette(self) -> None:
        self.action_command_palette()

    def do_help(self) -> None:
        self.push_screen(Reader("Keys", help_text(str(self.page.id))))

    async def do_quit(self) -> None:
        await self.end(0)


class _Messages(logging.Handler):
    """Shows what the layers below log, such as the progress of a download."""

    def __init__(self, say: Callable[[str], object], warn: Callable[[str], object]) -> None:
        super().__init__(logging.INFO)
        self._say, self._warn = say, warn

    def emit(self, record: logging.LogRecord) -> None:
        (self._warn if record.levelno >= logging.WARNING else self._say)(record.getMessage())
