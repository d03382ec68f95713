"""The lines above and below every page."""

from collections.abc import Sequence

from textual.content import Content
from textual.events import Click
from textual.style import Style
from textual.widget import Widget
from textual.widgets import Input, TextArea

from hacklab.tui.actions import ACTIONS, ANYWHERE, PAGES, Action
from hacklab.tui.text import HEADING, KEY, MUTED, plain

CHOSEN = "bold reverse $primary"
_NEVER_DROPPED = ("stop", "back", "help")


def clickable(content: Content, action: str) -> Content:
    return content.stylize(Style.from_meta({"action": action}))


class Bar(Widget):
    """One line, drawn again only if it has changed. A click on a `clickable` part acts."""

    ALLOW_SELECT = False
    _shown: object = None

    def _redraw_for(self, state: object) -> None:
        if state != self._shown:
            self._shown = state
            self.refresh()

    def on_click(self, event: Click) -> None:
        if action := event.style.meta.get("action"):
            self.app.call_later(self.app.run_action, action, self.parent)


class TopBar(Bar):
    _page, _lab = PAGES[0], ""

    def show(self, page: str, lab: str) -> None:
        self._page, self._lab = page, lab
        self._redraw_for((page, lab))

    def render(self) -> Content:
        line = plain(" hacklab ", HEADING)
        for action in ACTIONS:
            if (page := action.name.partition("show_")[2]) in PAGES:
                tab = Content.assemble((f" {action.keys} ", MUTED), f"{page.title()} ")
                line += _acting(plain(tab.plain, CHOSEN) if page == self._page else tab, action)
        lab = plain(f"lab: {self._lab} ", MUTED)
        room = self.size.width - line.cell_length - lab.cell_length
        return line + " " * room + lab if room > 0 else line


class StatusLine(Bar):
    _text = ""

    def show(self, work: Sequence[tuple[str, float]]) -> None:
        """Each label with the seconds that have passed, which come first and so are never cut."""
        labels = (f"{seconds // 60:.0f}:{int(seconds % 60):02} {label}" for label, seconds in work)
        self._text, self.display = "  ·  ".join(labels), bool(work)
        self._redraw_for(self._text)

    def render(self) -> Content:
        return plain(f" ● {self._text}")


class KeyBar(Bar):
    """The keys that apply, as many as fit."""

    _keys: Sequence[tuple[Action, str]] = ()

    def show(self, offered: Sequence[Action]) -> None:
        typing = isinstance(self.screen.focused, Input | TextArea)
        self._keys = [(a, a.key(typing)) for a in offered if a.label and a.key(typing)]
        self._redraw_for(self._keys)

    def render(self) -> Content:
        parts = {
            action: _acting(Content.assemble((f" {key} ", KEY), f"{action.label} "), action)
            for action, key in self._keys
        }
        room, kept = self.size.width, set()
        last_to_go = [each for each in parts if each.name in _NEVER_DROPPED]
        quitting = [each for each in parts if each.name == "quit"]
        for action in dict.fromkeys([*last_to_go, *list(parts)[:4], *quitting, *parts]):
            if parts[action].cell_length <= room:
                room -= parts[action].cell_length
                kept.add(action)
        left = [parts[each] for each in parts if each in kept and each.page != ANYWHERE]
        right = [parts[each] for each in parts if each in kept and each.page == ANYWHERE]
        return Content("").join([*left, " " * room, *right])


class ViewBar(Bar):
    """The names of a page's views. A click calls the page's `action_view`."""

    _views: Sequence[str] = ()
    _chosen = ""

    def show(self, views: Sequence[str], chosen: str) -> None:
        self._views, self._chosen = views, chosen
        self._redraw_for((views, chosen))

    def render(self) -> Content:
        return Content(" ") + Content(" ").join(
            clickable(
                plain(f" {name.title()} ", CHOSEN if name == self._chosen else MUTED),
                f"view({name!r})",
            )
            for name in self._views
        )


def _acting(content: Content, action: Action) -> Content:
    return clickable(content, f"app.do({ACTIONS.index(action)})")
