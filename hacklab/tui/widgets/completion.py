"""The list of names that drops from the word being typed in the editor."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rich.cells import set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.strip import Strip

from hacklab.code_help.draft import Position
from hacklab.code_help.names import Name
from hacklab.results.display.numbers import one_line

MOST_ROWS, WIDEST = 6, 56
FEWEST_LETTERS = 2  # Of a name that follows no dot.
_BEING_TYPED = re.compile(r"(?<!\w)(?:[^\W\d]\w*)?$")
_NO_PLACE_FOR_A_NAME = re.compile(r"""#|^[^"]*(?:"[^"]*"[^"]*)*"[^"]*$|^\s*(?:def|class|for) $""")
_AFTER_A_DOT = re.compile(r"(?:[^\W\d]\w*|[])])\.$")


def word_start(before: str, asked: bool = False) -> int | None:
    """The column at which the name before the cursor starts, if it is worth completing."""
    word = _BEING_TYPED.search(before)
    if word is None or asked:
        return word.start() if word else None
    lead = before[: word.start()]
    if _NO_PLACE_FOR_A_NAME.search(lead) or lead.lstrip().startswith('"""'):
        return None
    is_long = len(word[0]) >= FEWEST_LETTERS and not lead.endswith(".")
    return word.start() if is_long or _AFTER_A_DOT.search(lead) else None


@dataclass
class Menu:
    start: Position
    names: Sequence[Name] = ()
    word: str = ""
    fitting: list[Name] = field(default_factory=list)
    place: int = 0

    @property
    def chosen(self) -> Name | None:
        return self.fitting[self.place] if self.fitting else None

    def narrow(self, word: str) -> None:
        """Names that start with the word, then those with a later part that does."""
        typed = word.casefold()
        fitting = [each for each in self.names if f"_{typed}" in f"_{each.name.casefold()}"]
        if word:
            fitting.sort(key=lambda each: (not each.name.startswith(word), len(each.name)))
        is_done = len(fitting) == 1 and fitting[0].name == word and not fitting[0].module
        self.word, self.fitting, self.place = word, [] if is_done else fitting, 0

    def move(self, step: int) -> None:
        self.place = (self.place + step) % len(self.fitting)

    def rows(self, room: int, style: Style, chosen: Style) -> list[Strip]:
        first = max(0, self.place - MOST_ROWS + 1)
        shown = self.fitting[first : first + MOST_ROWS]
        width = min(room, WIDEST, 2 + max(len(each.name + each.signature) for each in shown))
        rows = []
        for each in shown:
            own, name = (
                (chosen, f"▌{each.name}") if each is self.chosen else (style, f" {each.name}")
            )
            rest = set_cell_size(one_line(each.signature), max(0, width - len(name)))
            row = Strip([Segment(name, own), Segment(rest, own + Style(dim=True, bold=False))])
            rows.append(row.crop(0, width))
        return rows
