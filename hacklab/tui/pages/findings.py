"""A check's findings below the editor, and one of them explained."""

from itertools import islice

from textual.content import Content
from textual.widgets import OptionList

from hacklab.lab.check.findings import Check, Finding
from hacklab.tui.pages.hack_views import finding_text
from hacklab.tui.text import GOOD, HEADING, MUTED, hint, lines, plain, toned

MOST_LINES = 300


class Findings(OptionList):
    DEFAULT_CLASSES = "box"
    _findings: tuple[Finding, ...] = ()

    def show(self, check: Check | None) -> None:
        self.display, self._findings = check is not None, check.findings if check else ()
        if check:
            self.border_title = toned(check.summary, "good" if check.ok else "wrong", bold=True)
            self.border_subtitle = hint("`^l` then `enter` goes to the line" * bool(check.findings))
            passed = (plain("✓ ", GOOD) + plain(text) for text in check.passed)
            self.set_options([*map(finding_text, check.findings), *passed])
            self.highlighted = 0 if self.option_count else None

    def at(self, place: int) -> Finding | None:
        return self._findings[place] if place < len(self._findings) else None

    @property
    def refuted(self) -> Finding | None:
        """The first finding that has a counterexample."""
        return next((each for each in self._findings if each.counterexample), None)


def explain(finding: Finding) -> Content:
    parts = [finding_text(finding)]

    def section(title: str, *texts: str) -> None:
        parts.extend([plain(f"\n{title}", HEADING), *map(plain, texts)])

    if finding.places:
        title = "Lines that are likely to be involved" if finding.guessed else "Where"
        section(title, *(f"{place}\n    {place.source.strip()}" for place in finding.places))
    if seen := finding.seen_at:
        section("Where it showed", f"{seen}\n    {seen.source.strip()}")
    if finding.replay:
        section("To see it again, in the lab's folder", finding.replay)
    if file := finding.counterexample:
        with file.open(encoding="utf-8", errors="replace") as formula:
            head = list(islice(formula, MOST_LINES + 1))
        section("The formula")
        parts += [
            plain(f"{file}\nEach line is a clause and ends in 0; -3 means not x3.", MUTED),
            plain("".join(head[:MOST_LINES]).rstrip() + "\n…" * (len(head) > MOST_LINES)),
        ]
    return lines(parts)
