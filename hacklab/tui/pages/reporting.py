"""The dialog that writes a report."""

from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.results.outcome import Outcome
from hacklab.tui.frame import Frame
from hacklab.tui.pages.hack_dialogs import typed_path
from hacklab.tui.widgets.dialogs import Form, FormField


def write_report(tui: Frame, outcome: Outcome) -> None:
    warned_of: set[Path] = set()

    def write(name: str) -> Path:
        file = typed_path(name)
        if file.exists() and file not in warned_of:
            warned_of.add(file)
            raise InputError("it exists.", "Press Enter again to replace it.", file)
        tui.lab.report(outcome, file)
        return file

    def written(file: Path) -> None:
        tui.say(f"Wrote {file.absolute()}")

    about = "The extension picks the kind: .html, .md, .tex, .csv, .json, .svg or .pdf."
    tui.push_screen(
        Form("Write a report", about, [FormField("File", "report.html")], write, written)
    )
