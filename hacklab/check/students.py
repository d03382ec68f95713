"""From a class's hand-ins to the lines of its class list."""

import logging
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import HacklabError
from hacklab.hacks.collection import HackCollection
from hacklab.hacks.hack import read_hack
from hacklab.hacks.hand_ins.delivery import Delivery
from hacklab.hacks.hand_ins.student import HandIn
from hacklab.hacks.review import remarks
from hacklab.results.display.numbers import count, listing, one_line
from hacklab.results.records import Student

MOST_LISTED = 30


def line_of(hand_in: HandIn, collection: HackCollection) -> Student:
    """With as much as can be told of a hack that cannot be read or applied."""
    line = Student(hand_in.spelling, hand_in.student, reason=one_line(hand_in.problem))
    if not hand_in.problem:
        with suppress(HacklabError):
            line = replace(line, author=read_hack(Path(hand_in.spelling)).header.author)
        with suppress(HacklabError):
            patched = collection.patched(hand_in.spelling)
            author, said = patched.header.author, tuple(remarks(patched))
            line = replace(line, author=author, size=patched.size, remarks=said)
    if hand_in.skipped:
        skipped = one_line(listing(hand_in.skipped))
        remark = f"It came with links or paths that lead out of it, which were left out: {skipped}."
        line = replace(line, remarks=(*line.remarks, remark))
    return line


def warn_of_left_out(delivery: Delivery) -> None:
    if files := delivery.left_out:
        named = one_line(listing(files, MOST_LISTED))
        text = f"left out {count(len(files), 'file')} that seemed to be nobody's hand-in: {named}."
        logging.getLogger("hacklab").warning("%s", text)
