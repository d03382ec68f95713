"""A check's findings below the editor, and one of them explained."""

from itertools import islice

from textual.content import Content
from textual.widgets import OptionList

from hacklab.check.findings import Check, Finding
from hacklab.check.steps import Steps, steps
from hacklab.common.errors import HackError
from hacklab.lab.context import Context
from hacklab.tui.frame import Frame
from hacklab.tui.jobs import Work
from hacklab.tui.pages.hack_views import finding_text
from hacklab.tui.text import GOOD, HEADING, MUTED, hint, lines, plain, toned
from hacklab.tui.widgets.dialogs import Reader

MOST_LINES = 300
ONE_SOLVE = "This is one plain solve. The check did more, so the fault may not show here."


class Findings(OptionList):
    DEFAULT_CLASSES = "box"
    _findings: tuple[Finding, ...] = ()
    _summary = ""

    def show(self, check: Check | None) -> None:
        self.display, self._findings = check is not None, check.findings if check else ()
        if check:
            self._summary = check.summary
            self.border_title = toned(check.summary, "good" if check.ok else "wrong", bold=True)
            self.border_subtitle = hint("`^l` then `enter` goes to the line" * bool(check.findings))
            passed = (plain("✓ ", GOOD) + plain(text) for text in check.passed)
            self.set_options([*map(finding_text, check.findings), *passed])
            self.highlighted = 0 if self.option_count else None

    def outdate(self) -> None:
        self.border_title = plain(f"Before your last edits: {self._summary}", MUTED)

    def at(self, place: int) -> Finding | None:
        return self._findings[place] if place < len(self._findings) else None

    @property
    def refuted(self) -> Finding | None:
        """The first finding that has a counterexample."""
        return next((each for each in self._findings if each.counterexample), None)


def open_explained(tui: Frame, hack: str, finding: Finding) -> None:
    file = finding.counterexample

    def work(job: Work) -> Content:
        try:
            found = steps(Context(tui.lab.root), hack, file, job.cancel) if file else None
        except HackError as error:  # It has been edited since, and no longer runs.
            found = Steps([str(error)], faithful=True)
        return _explained(finding, found)

    def show(text: Content) -> None:
        tui.push_screen(Reader("Counterexample" if file else "Finding", text))

    tui.jobs.long("Explaining the finding", work, show)


def _explained(finding: Finding, taken: Steps | None) -> Content:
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
            _first_of([line.rstrip() for line in head]),
        ]
    if taken:
        section("What the hack does on it, step by step")
        if not taken.faithful:
            parts.append(plain(ONE_SOLVE, MUTED))
        parts.append(_first_of(taken.lines))
    return lines(parts)


def _first_of(texts: list[str]) -> Content:
    return plain("\n".join(texts[:MOST_LINES]) + "\n…" * (len(texts) > MOST_LINES))
