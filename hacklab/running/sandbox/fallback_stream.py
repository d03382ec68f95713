"""Copies a run's output to a file, by the same rules as native/stream.h."""

import os
import re

from hacklab.running.limits import LOG_BYTES

ANSWER_LINE = re.compile(rb"[svo]\s")
PIECE = re.compile(rb"[^\n]*\n|[^\n]+")
LAST_BYTES = 1 << 14


class Stream:
    """Of a flood it keeps the start, the answer lines and the end."""

    def __init__(self, source: int, file: int, has_answers: bool) -> None:
        os.set_blocking(source, False)
        self.source, self.file, self.has_answers = source, os.fdopen(file, "wb"), has_answers
        self.open, self.cut, self.news = True, False, False
        self.answer_size = self.log_size = 0
        self._kind = self._start = b""
        self._dropped = bytearray(b"\n")
        self._at_line_start = True

    def pump(self) -> bool:
        """False if there was nothing to read."""
        try:
            data = os.read(self.source, 1 << 16)
        except BlockingIOError:
            return False
        self.open = bool(data)
        for piece in PIECE.findall(data):
            self._take(piece)
        del self._dropped[:-LAST_BYTES]
        return self.open

    def finish(self) -> None:
        while self.pump():
            pass
        if self._start:
            self._route(self._start)
        # An unfinished answer line must stay last and unfinished, or it would read as whole.
        if self.cut and self._at_line_start:
            self._keep(b"c output cut by hacklab\n" + self._dropped.partition(b"\n")[2])
        self.file.flush()

    def _take(self, piece: bytes) -> None:
        if not self._kind:
            piece, self._start = self._start + piece, b""
            if len(piece) < 2 and piece != b"\n":
                self._start = piece
                return
            self._kind = piece[:1] if self.has_answers and ANSWER_LINE.match(piece) else b"c"
        self._route(piece)
        if piece.endswith(b"\n"):
            self.news |= self._kind in b"os"
            self._kind = b""

    def _route(self, piece: bytes) -> None:
        if self._kind not in (b"", b"c"):
            self.answer_size += len(piece)
            self._keep(piece)
        elif not self.cut and self.log_size + len(piece) <= LOG_BYTES:
            self.log_size += len(piece)
            self._keep(piece)
        else:
            if not self._at_line_start:
                self._keep(b"\n")
                self._dropped.clear()
            self.cut = True
            self._dropped += piece

    def _keep(self, piece: bytes) -> None:
        self.file.write(piece)
        self._at_line_start = piece.endswith(b"\n")
