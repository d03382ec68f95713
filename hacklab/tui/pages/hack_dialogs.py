"""The dialogs that make, name, check, hand over and remove hacks."""

import os
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from hacklab.common.errors import HackError, InputError
from hacklab.tui.frame import Frame
from hacklab.tui.jobs import Work
from hacklab.tui.widgets.dialogs import Choice, Chooser, Form, FormField

if TYPE_CHECKING:
    from hacklab.check.findings import Check
    from hacklab.hacks.collection import Entry
    from hacklab.hacks.storage.repository import Revision


def new(tui: Frame, sources: Sequence[str] = ()) -> None:
    from hacklab.hacks.header import Header

    source = "+".join(sources)

    def make(name: str, title: str) -> str:
        tui.lab.hacks.new(name, source or None, Header(title=title))
        return name

    async def edit(name: str) -> None:
        await tui.show("hacks", hack=name)
        await tui.show("edit", hack=name)

    title = "Stack" if sources[1:] else "Fork" if sources else "New hack"
    name = f"my-{'-'.join(sources)}" if sources else ""
    questions = [
        FormField("Name", name, "letters, digits, - and _"),
        FormField("Title", "", "optional"),
    ]
    about = f"It starts as a copy of {source or 'the base'}, and opens in the editor."
    tui.push_screen(Form(title, about, questions, make, edit))


def rename(tui: Frame, name: str) -> None:
    def work(new_name: str) -> str:
        if new_name != name:
            tui.lab.hacks.rename(name, new_name)
        return new_name

    about = "Its revisions come along. Stored results keep the old name."
    tui.push_screen(Form(f"Rename {name}", about, [FormField("Name", name)], work, _listing(tui)))


def describe(tui: Frame, entry: "Entry") -> None:
    parts = ("title", "author", "idea", "reference")
    before = {part: " ".join(getattr(entry.header, part).split()) for part in parts}

    def work(*answers: str) -> str:
        header = entry.header
        for part, text in zip(parts, answers, strict=True):
            if text != before[part]:  # An idea that is left alone keeps its paragraphs.
                header = replace(header, **{part: text})  # type: ignore[arg-type]
        tui.lab.hacks.describe(entry.name, header)
        return entry.name

    questions = [FormField(part.title(), text) for part, text in before.items()]
    about = "This goes into the header of its file, and into an export."
    tui.push_screen(Form(f"Describe {entry.name}", about, questions, work, _listing(tui)))


def delete(tui: Frame, name: str) -> None:
    def done(_: None) -> None:
        tui.say(f"Deleted {name}. Press u to bring it back.")
        tui.reload("hacks")

    tui.jobs.quick(lambda: tui.lab.hacks.delete(name), done)


def restore(tui: Frame, deleted: Sequence[str]) -> None:
    def bring_back(name: str) -> None:
        tui.jobs.quick(lambda: tui.lab.hacks.restore(name), lambda _: _listing(tui)(name))

    if deleted[1:]:
        choices = [Choice(name, "", name) for name in deleted]
        tui.push_screen(Chooser("Bring back", choices, bring_back))
    else:
        bring_back(deleted[0])


def revert(tui: Frame, name: str) -> None:
    def listed() -> list[Choice[int]]:
        revisions = reversed(tui.lab.hacks.revisions(name))
        return [Choice(f"{name}@{each.number}", note(each), each.number) for each in revisions]

    def note(revision: "Revision") -> str:
        sizes = tui.lab.hacks.patched(f"{name}@{revision.number}").sizes
        files = " ".join(Path(path).name for path in sizes)
        return f"{revision.saved:%Y-%m-%d %H:%M}  size {sum(sizes.values()):>4}  {files}"

    def offer(choices: list[Choice[int]]) -> None:
        if not choices:
            return tui.say(f"{name} has no revisions yet. Each version that is run becomes one.")
        tui.push_screen(Chooser("Go back to", choices, go_back))
        return None

    def go_back(number: int) -> None:
        tui.jobs.quick(lambda: tui.lab.hacks.revert(name, number), done)

    def done(left: int) -> None:
        tui.say(f"{name} has gone back.\nWhat it was is kept as {name}@{left}.")
        tui.reload("hacks")

    tui.jobs.quick(listed, offer)


def take_in(tui: Frame) -> None:
    def work(file: str, name: str) -> str:
        return tui.lab.hacks.import_file(typed_path(file), name or None)

    questions = [FormField("File", "", "ada.patch"), FormField("Name", "", "the file's")]
    about = "Take in someone else's hack file, or a bare diff."
    tui.push_screen(Form("Import", about, questions, work, _listing(tui)))


def export(tui: Frame, name: str) -> None:
    from hacklab.solvers.export.package import Package, require_free

    def free(folder: str) -> Path:
        require_free(typed_path(folder))
        return typed_path(folder)

    def failed(error: Exception) -> None:
        if isinstance(error, HackError) and "--force" in error.remedy:
            remedy = f"Mend it, or run: hacklab export {name} --out FOLDER --force"
            error = HackError(error.cause, remedy)
        tui.report(error)
        tui.reload("hacks")

    def done(package: Package) -> None:
        tui.say(f"Exported {name} to {package.folder}\nNext: finish its description.md")
        tui.reload("hacks")

    def start(out: Path) -> None:
        tui.jobs.long(
            f"Exporting {name}",
            lambda job: tui.lab.export(name, out, cancel=job.cancel),
            done,
            failed,
        )

    about = "Check it, and write a package that a competition can build."
    questions = [FormField("Folder", f"{name}-package")]
    tui.push_screen(Form(f"Export {name}", about, questions, free, start))


def check(tui: Frame, name: str) -> None:
    label = f"Checking {name}"

    def work(job: Work) -> "Check":
        def progress(text: str, done: int, steps: int) -> None:
            job.label = f"{label} ({done} of {steps}): {text}"

        return tui.lab.check(name, job.cancel, progress=progress)

    if any(job.label.partition(" (")[0] == label for job in tui.jobs.visible):
        tui.say(f"{name} is being checked already.")
    else:
        tui.jobs.long(label, work, tui.checked)


def typed_path(text: str) -> Path:
    if not text:
        raise InputError("no path is given.", "Type one, or press Escape.")
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's raises on an unknown user)


def _listing(tui: Frame) -> Callable[[str], Awaitable[None]]:
    return lambda name: tui.show("hacks", hack=name)
