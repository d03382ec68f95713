"""Reads unified diffs as git, GNU diff, mail programs and editors leave them."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from hacklab.common.errors import HackError
from hacklab.formats.text import decode
from hacklab.hacks.tree import is_source, lines_of

_HUNK = re.compile(rb"@@ -(\d{1,9})(?:,(\d{1,9}))? \+\d{1,9}(?:,(\d{1,9}))? @@")
_COLOUR = re.compile(rb"\x1b\[[0-9;]*[mK]")
_GIT_NAMES = re.compile(rb'diff --git ("[^"]*"|\S+) ("[^"]*"|\S+)\s*$')
_START = re.compile(rb"diff -|@@ -\d|Index: |Only in .*: |Binary files .* differ")
_NEXT_COMMIT = re.compile(rb"From [0-9a-f]{40,64} |commit [0-9a-f]{7,64}\b")
_EPOCH = re.compile(rb"\t(1970-01-01|1969-12-31) ")
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_MAKE_AGAIN = "Make the diff again with `git diff` or `diff -ruN`."


@dataclass
class Hunk:
    line: int
    """Where it starts in the hack file."""
    start: int
    """The index of its first line in the old file."""
    body: list[tuple[bytes, bytes]] = field(default_factory=list)
    """Each line's mark (space, - or +) and text."""


@dataclass
class FileDiff:
    line: int
    old_name: str = ""
    new_name: str = ""
    added: bool = False
    removed: bool = False
    moved: bool = False
    copied: bool = False
    hunks: list[Hunk] = field(default_factory=list)


def plain_bytes(data: bytes, path: Path) -> bytes:
    """The file without what saving added: a wide encoding, other line ends, colours, a fence."""
    if data.startswith(_MARKS) or b"\0" in data[:4]:
        data = decode(data, path).encode()
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    if re.search(rb"^\x1b\[", data, re.MULTILINE):
        data = _COLOUR.sub(b"", data)
    # Copied from a web page. No diff has a line that starts with a no-break space.
    if re.search(rb"^(@@)?\xc2\xa0", data, re.MULTILINE):
        data = data.replace(b"\xc2\xa0", b" ")
    if data.startswith(b"```"):
        data = re.sub(rb"(?m)^```.*$", b"", data)
    # A CR on a source line may be the source's own; on the diff's own lines it cannot be.
    if re.search(rb"^@@ -.*\r$", data, re.MULTILINE) or b"\n@@ -" not in data:
        data = data.replace(b"\r\n", b"\n")
    return data if data.endswith(b"\n") or not data else data.removesuffix(b"\r") + b"\n"


def diff_start(lines: list[bytes]) -> int:
    """The index of the diff's first line; the number of lines if there is no diff."""
    starts = (i for i, line in enumerate(lines) if _START.match(line) or _names_files(lines, i))
    return next(starts, len(lines))


def read_diff(data: bytes, path: Path) -> list[FileDiff]:
    """The diff in `data`, which is as `plain_bytes` gives it."""
    return _Reader(lines_of(data), path).read()


def _names_files(lines: list[bytes], index: int) -> bool:
    return [line[:4] for line in lines[index : index + 2]] == [b"--- ", b"+++ "]


def _name(text: bytes) -> str:
    text = text.partition(b"\t")[0].strip()
    if text.startswith(b'"') and text.endswith(b'"'):
        text = re.sub(rb"\\([0-3][0-7]{2}|.)", _unescaped, text[1:-1])
    return text.decode(errors="replace").replace("\\", "/")


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return bytes([int(escape[1], 8)]) if len(escape[1]) == 3 else escape[1]


class _Reader:
    def __init__(self, lines: list[bytes], path: Path) -> None:
        self.lines, self.path = lines, path
        self.at = diff_start(lines)
        self.files: list[FileDiff] = []
        self.git_header: FileDiff | None = None
        self.in_message = False

    def read(self) -> list[FileDiff]:
        start = self.at
        while self.at < len(self.lines):
            line = self.lines[self.at]
            if line.startswith(b"diff --git "):
                self.start_git_file(line)
            elif _names_files(self.lines, self.at):
                self.read_file()
                continue
            elif self.git_header:
                self.read_git_line(line, self.git_header)
            elif not self.in_message:
                self.pass_over(line)
            self.at += 1
        self.close_git_header()
        if not self.files and start < len(self.lines):
            raise self.error("this is not a unified diff.", line=start + 1)
        return self.files

    def error(self, cause: str, remedy: str = _MAKE_AGAIN, line: int | None = None) -> HackError:
        return HackError(cause, remedy, self.path, line or self.at + 1)

    def start_git_file(self, line: bytes) -> None:
        self.close_git_header()
        self.git_header, self.in_message = FileDiff(self.at + 1), False
        if names := _GIT_NAMES.match(line):
            self.git_header.old_name, self.git_header.new_name = _name(names[1]), _name(names[2])

    def close_git_header(self) -> None:
        """Keep a file that git describes without hunks: an empty one, or a renamed one."""
        if file := self.git_header:
            last = self.lines[self.at - 1]
            if not (file.added or file.removed or file.moved or last.startswith(b"new mode")):
                raise self.error(f"the diff of {file.new_name} has no hunks.", line=file.line)
            self.files.append(file)
        self.git_header = None

    def read_git_line(self, line: bytes, file: FileDiff) -> None:
        if re.match(rb"(new|old|deleted|index) .*\b1[26]0000$", line):
            raise self.error("a hack cannot hold a link or a submodule.", "Use a plain file.")
        if line.startswith((b"GIT binary patch", b"Binary files ")):
            self.refuse_unless_leftover(file.new_name, "a hack cannot hold the binary file")
            self.git_header, self.in_message = None, True
        elif re.match(rb"(rename|copy) (from|to) ", line):
            file.moved, file.copied = True, line.startswith(b"copy")
        elif line.startswith(b"new file"):
            file.added = True
        elif line.startswith(b"deleted file"):
            file.removed = True
        elif not line.startswith((b"index", b"old mode", b"new mode", b"similar", b"dissimilar")):
            self.close_git_header()
            self.pass_over(line)

    def pass_over(self, line: bytes) -> None:
        """Skip a line between files, unless skipping would drop a change."""
        if line.rstrip() == b"--" or _NEXT_COMMIT.match(line):
            self.in_message = True
        elif only := re.match(rb"Only in (.*): (.*)", line):
            self.refuse_unless_leftover(_name(b"/".join(only.groups())), "the diff leaves out")
        elif binary := re.match(rb"Binary files (.*) and (.*) differ", line):
            self.refuse_unless_leftover(_name(binary[2]), "a hack cannot hold the binary file")
        elif line.strip() and line.startswith((b"+", b"-", b" ", b"@@", b"<", b">", b"!")):
            cause = "this line belongs to no hunk"
            if self.files and (last := self.files[-1]).hunks:
                cause += f": the line counts of hunk {len(last.hunks)} of {last.new_name} are wrong"
            raise self.error(f"{cause}.", "Change a hack with `hacklab edit`, not in its diff.")

    def refuse_unless_leftover(self, name: str, cause: str) -> None:
        folder, _, file = name.rpartition("/")
        if is_source(file) and not f"/{name}/".count("/__pycache__/"):
            raise self.error(f"{cause} {name if folder else file}.")

    def read_file(self) -> None:
        file = self.git_header or FileDiff(self.at + 1)
        self.git_header, self.in_message = None, False
        old, new = (line[4:] for line in self.lines[self.at : self.at + 2])
        self.at += 2
        while self.at < len(self.lines) and (head := _HUNK.match(self.lines[self.at])):
            file.hunks.append(self.read_hunk(head, len(file.hunks) + 1, _name(new)))
        if not file.hunks:
            raise self.error(f"the diff of {_name(new)} has no hunk that can be read.")
        marks = {mark for hunk in file.hunks for mark, _ in hunk.body}
        file.added |= _name(old) == "/dev/null" or (marks == {b"+"} and bool(_EPOCH.search(old)))
        file.removed |= _name(new) == "/dev/null" or (marks == {b"-"} and bool(_EPOCH.search(new)))
        file.old_name = file.old_name if _name(old) == "/dev/null" else _name(old)
        file.new_name = file.new_name if _name(new) == "/dev/null" else _name(new)
        self.files.append(file)

    def read_hunk(self, head: re.Match[bytes], number: int, name: str) -> Hunk:
        old, new = int(head[2] or 1), int(head[3] or 1)
        hunk = Hunk(self.at + 1, max(int(head[1]) - (old > 0), 0))
        self.at += 1
        while (old or new) and self.continues_hunk():
            line = self.lines[self.at]
            # Editors strip the space that marks a blank line as context.
            mark, text = (b" ", line) if line in (b"\n", b"\r\n") else (line[:1], line[1:])
            old, new = old - (mark != b"+"), new - (mark != b"-")
            if b"\0" in text:
                raise self.error(f"a hack cannot hold binary data, as in {name}.")
            self.at += 1
            if self.at < len(self.lines) and self.lines[self.at].startswith(b"\\"):
                text = text[:-1]
                self.at += 1
            hunk.body.append((mark, text))
        if old != new or not 0 <= old <= 10:
            cause = f"hunk {number} of {name} does not have the lines that its first line counts."
            raise self.error(cause, line=hunk.line)
        # Trimming a diff loses its last context lines if they are blank. The base must agree.
        hunk.body += [(b" ", b"\n")] * old
        return hunk

    def continues_hunk(self) -> bool:
        ahead = self.lines[self.at : self.at + 3]
        if not ahead or (_names_files(ahead, 0) and _HUNK.match(ahead[-1])):
            return False
        return ahead[0].startswith((b" ", b"+", b"-", b"\n", b"\r\n"))
