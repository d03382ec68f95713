"""Instances that a hack cannot know in advance, and cannot recognise by their names."""

import hashlib
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from hacklab.common.errors import InputError
from hacklab.common.scratch import scratch
from hacklab.suites.cache import copy_of_file
from hacklab.suites.generate.generator import Recipe
from hacklab.suites.instance import Instance
from hacklab.suites.outline import Outline
from hacklab.suites.scramble.scrambles import scrambled
from hacklab.suites.suite import Suite

IN_PLACE_OF_SECRET = "<secret>"


def checked_secret(secret: object) -> str:
    if (text := str(secret).strip()) in ("", IN_PLACE_OF_SECRET):
        remedy = f"hacklab prints {IN_PLACE_OF_SECRET} in its place. Give a few random words."
        raise InputError("the secret seed is missing.", remedy)
    return text


def drawn(secret: str, purpose: str) -> int:
    """A seed above 0, from which neither the secret nor its other seeds can be worked out."""
    digest = hashlib.sha256(repr((secret, purpose)).encode(errors="replace")).digest()
    return 1 + (int.from_bytes(digest[:8]) >> 2)


def in_secret(outline: Outline, secret: str, load: Callable[[Outline], Suite]) -> Suite:
    """The suite with its generated instances drawn anew, and every instance scrambled.

    The scramble hides files, and the families that take no chance. No name holds a drawn seed.
    """
    items, names = [], {}
    for item in outline.items:
        if isinstance(public := item.origin, Recipe):
            recipe = replace(public, seed=drawn(secret, public.file_name))
            names[recipe.file_name] = public.file_name.replace("-seed", "-secret")
            # It is another formula now, so a status that was written down for the old one lapses.
            items.append(replace(item, origin=recipe, status=None))
        else:
            items.append(item)
    suite = load(replace(outline, items=items))
    instances = tuple(_disguised(one, secret, names) for one in suite.instances)
    return replace(suite, name=f"{suite.name} (secret seed)", instances=instances, duplicates=())


def _disguised(instance: Instance, secret: str, names: dict[str, str]) -> Instance:
    copy = copy_of_file(scrambled(instance, drawn(secret, instance.id)), [instance.format])
    name, source = (names.get(text, text) for text in (instance.name, instance.source))
    return replace(instance, id=copy.id, path=copy.path, origin=copy.path, name=name, source=source)


@contextmanager
def nameless(file: Path) -> Iterator[Path]:
    """The file under a path that says nothing of it, whereas the cache names it by its content.

    A symbolic link would not do, since a run could read where it leads.
    """
    with scratch() as folder:
        neutral = folder / f"instance{file.suffix}"
        try:
            os.link(file, neutral)
        except OSError:  # It lies on another file system.
            shutil.copyfile(file, neutral)
        yield neutral
