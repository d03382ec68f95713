"""Reads CNF or GCNF. ../../dimacs.py sees to encodings, comments and counts."""

from __future__ import annotations

from ...dimacs import Reading

GROUP_FORM = "Write each clause as '{GROUP} LITERALS 0'."


class GroupReading(Reading):
    """Its `core` is the unit `groups`, and its `state` a formula of that unit."""

    def _read_header(self, words: list[bytes], line: int) -> None:
        """Called for any word that is neither part of a clause nor a comment."""
        if cause := self._group_fault(words[0]):
            raise self._error(line, cause)
        has_groups = [word.lower() for word in words[:2]] == [b"p", b"gcnf"]
        if has_groups:
            counts = b" ".join(words[2:]).split()[:3]
            if len(counts) < 3 or not all(count.isdigit() for count in counts):
                raise self._error(line, "expected 'p gcnf VARIABLES CLAUSES LASTGROUP'.")
        super()._read_header([b"p", b"cnf", *words[2:]] if has_groups else words, line)
        if self.core.form(self.state) not in ("", words[1].lower().decode()):
            raise self._error(line, "the header does not fit the clauses before it. Put it first.")
        self.core.declare_form(self.state, has_groups)

    def _group_fault(self, word: bytes) -> str:
        form, (_, in_clause) = self.core.form(self.state), self.core.reading_progress(self.state)
        if not word.startswith(b"{"):
            is_bare = form == "gcnf" and not in_clause and word.lstrip(b"+-").isdigit()
            return f"this clause has no group. {GROUP_FORM}" if is_bare else ""
        if form == "cnf":
            return "a group in a plain CNF file. Start a file of groups with 'p gcnf'."
        if in_clause:
            return f"a group starts here, but the clause before it has no closing 0. {GROUP_FORM}"
        return f"expected a group, found {word[:40].decode(errors='replace')!r}. {GROUP_FORM}"

    def _finish(self) -> None:
        if self.core.ends_in_group(self.state):
            cause = "the file ends after a group, without its clause. Get it again."
            raise self._error(self.last_line, cause)
        super()._finish()
