"""A hack's size by the Hack track's rule: edit distance, white space left out."""

from hacklab.hacks.tree import Tree, changed_paths

SIZE_LIMIT = 1000
"""A hack's size must be below this."""

_WHITE_SPACE = b" \t\n\r\v\f"


def edit_distance(before: bytes, after: bytes) -> int:
    from rapidfuzz.distance import Levenshtein

    # The hint makes it try a narrow band first, so a small edit to a large file costs little.
    return Levenshtein.distance(
        before.translate(None, _WHITE_SPACE), after.translate(None, _WHITE_SPACE), score_hint=64
    )


def sizes(before: Tree, after: Tree) -> dict[str, int]:
    """The size of each changed file. An added or removed one is compared with an empty one."""
    return {
        path: edit_distance(before.get(path, b""), after.get(path, b""))
        for path in changed_paths(before, after)
    }
