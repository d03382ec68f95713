"""Progress on standard error: a bar on a terminal, and a line now and then elsewhere."""

import sys
import time
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn
from rich.table import Column

from hacklab.cli.streams import harmless, tell

SECONDS_BETWEEN_LINES = 15.0
REFRESHES_A_SECOND = 2  # Few, since every core may be timing a run.


class Meter:
    def __init__(self) -> None:
        console = Console(file=sys.stderr)
        self._live = sys.stderr.isatty() and console.is_interactive
        self._said, self._last = time.monotonic(), ""
        self._started = time.monotonic()
        line = Column(no_wrap=True, overflow="crop", ratio=1)
        self._bar = Progress(
            SpinnerColumn("line"),
            TimeElapsedColumn(),
            BarColumn(bar_width=16),
            TextColumn("{task.description}", markup=False, table_column=line),
            console=console,
            transient=True,
            expand=True,
            redirect_stdout=False,
            refresh_per_second=REFRESHES_A_SECOND,
        )
        self._task = self._bar.add_task("", total=None)

    def __enter__(self) -> Self:
        if self._live:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._bar.stop()

    def show(self, text: str, done: float = 0, total: float | None = None) -> None:
        if self._live:
            task = self._bar.tasks[0]
            task.total, task.finished_time = total, None
            self._bar.update(self._task, description=harmless(text), completed=done)
        elif text != self._last and time.monotonic() - self._said >= SECONDS_BETWEEN_LINES:
            self.tell(f"{text} ({time.monotonic() - self._started:.0f} s so far)")
            self._last = text

    def tell(self, text: str) -> None:
        """A line that stays."""
        self._said, self._last = time.monotonic(), text
        tell(text)

    def reading(self, done: int, total: int) -> None:
        self.show(f"Preparing instances: {done} of {total}", done, total)
