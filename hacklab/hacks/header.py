"""The YAML header of a hack file, and the text that other tools put before a diff."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from hacklab.formats.yaml_file import parse_yaml

VERSION = 1
_TEXTS = ("title", "author", "idea", "reference", "base")
_KEYS = ("version", *_TEXTS, "options")
_HAS_KEY = re.compile(rf"^\s*[\"']?({'|'.join(_KEYS)})[\"']?\s*:", re.IGNORECASE | re.MULTILINE)
_FROM_GIT = re.compile(r"(From|commit) [0-9a-f]{40}.*\n|(?=From: )")
# patch looks for diffs of every kind, and skips indentation (and X) to find them.
_LIKE_A_DIFF = re.compile(
    r"^[\sX]*((- )*[-+*]{3}|@@|diff |Index:|Prereq:|\.\s*$|[\d,]*[acdis]([\d,]*\s*$|/))",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Header:
    title: str = ""
    author: str = ""
    idea: str = ""
    reference: str = ""
    base: str = ""
    """The id of the base that the diff was made for."""
    options: Mapping[str, str] = field(default_factory=dict)


def is_yaml(text: str) -> bool:
    return bool(_HAS_KEY.search(text)) and not _FROM_GIT.match(text)


def read_header(text: str, path: Path) -> Header:
    """What the text before a diff says: a YAML header, a commit's message, or a few words."""
    text = "\n".join(line.rstrip() for line in text.split("\n"))
    if commit := _FROM_GIT.match(text):
        return _from_commit(text[commit.end() :])
    if not is_yaml(text):
        return Header(idea=text.strip())
    fields = parse_yaml(text, path)
    fields.version(VERSION)
    fields.allow(*_KEYS)
    options = fields.section("options")
    return Header(
        **{key: fields.text(key, "") for key in _TEXTS},
        options={name: options.text(name, "") for name in options},
    )


def write_header(header: Header) -> str:
    lines = [f"version: {VERSION}\n", *(_entry(key, getattr(header, key)) for key in _TEXTS)]
    if header.options:
        pairs = (f"{_one_line(name)}: {_one_line(text)}" for name, text in header.options.items())
        lines.append(f"options: {{{', '.join(pairs)}}}\n")
    return "".join(lines) + "\n"


def with_base(text: str, base: str) -> str:
    """A YAML header as its author laid it out, comments and all, but naming `base`."""
    entry = _entry("base", base)
    changed, found = re.subn(r"(?im)^base *:.*\n", entry, text)
    return changed if found else f"{text.rstrip()}\n{entry}\n"


def _entry(key: str, text: str) -> str:
    text = text.strip()
    lines = [line.rstrip() for line in text.split("\n")]
    if len(lines) > 1 and all(map(str.isprintable, lines)) and not _LIKE_A_DIFF.search(text):
        return f"{key}: |\n" + "".join(f"  {line}\n" if line else "\n" for line in lines)
    return f"{key}: {_one_line(text)}\n" if text else f"{key}:\n"


def _one_line(text: str) -> str:
    import yaml

    if re.fullmatch(r"\w[\w .()/'-]*", text) and text == text.strip() and text.lower() != "null":
        return text
    return yaml.safe_dump(text, default_style='"', allow_unicode=True, width=1 << 30).strip()


def _from_commit(text: str) -> Header:
    """`git format-patch` has the title among its mail headers, `git show` in its first line."""
    import email.policy
    import textwrap

    head, _, body = text.partition("\n\n")
    mail = email.message_from_string(head, policy=email.policy.default)
    body = textwrap.dedent(f"\n{body}".partition("\n---\n")[0]).strip()
    if mail["Subject"]:
        title = re.sub(r"^\[PATCH[^]]*\]\s*", "", str(mail["Subject"]))
    else:
        title, _, body = body.partition("\n")
    author = str(mail["From"] or mail["Author"] or "").partition("<")[0].strip(' "')
    return Header(title=title, author=author, idea=body.strip())
