"""Reads and writes YAML, within limits that no honest file comes near."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from hacklab.common.errors import InputError
from hacklab.formats.compression import unreadable
from hacklab.formats.fields import Fields, key_form
from hacklab.formats.text import decode

MAX_YAML_BYTES = 8 << 20
MAX_DEPTH = 32
MAX_VALUES = 500_000

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_INDENT = re.compile(r"^[ \t\u00a0]+", re.MULTILINE)
_GAP_AFTER_KEY = re.compile(r"^( *(?:- +)?[\w -]+:| *-)[\t\u00a0]+", re.MULTILINE)
_NO_GAP_AFTER_KEY = re.compile(r"^( *[A-Za-z][\w-]* *:)(?=[^\s/\\])(?!.*:(?:\s|$))", re.MULTILINE)
_TAB_WIDTHS = (4, 2)  # With 2, one more tab lines a key up with the first of a `- key:` entry.
_REMEDY = "Write `key: value`, indent with spaces, and put quotes round a value that holds `: `."


def read_yaml(path: Path) -> Fields:
    """The mapping that a YAML file holds. An empty file is an empty mapping."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_YAML_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    _refuse_oversize(len(data), path)
    return parse_yaml(decode(data, path), path)


def parse_yaml(text: str, path: Path | str | None = None) -> Fields:
    """The mapping in `text`, which is the start of the file `path`."""
    _refuse_oversize(len(text), path)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    try:
        return _parse(text, path)
    except InputError:
        # Only text that is no YAML as it stands is respaced, so a valid file keeps its meaning.
        for respaced in dict.fromkeys(_respaced(text, width) for width in _TAB_WIDTHS):
            with suppress(InputError):
                if respaced != text:
                    return _parse(respaced, path)
        raise


def dump_yaml(data: object) -> str:
    """YAML in block style, with the keys in their given order."""
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def _represent_text(dumper: _Dumper, text: str) -> yaml.Node:
    """Only double quotes keep a line end that is not LF."""
    style = None if text.replace("\n", "").isprintable() else '"'
    return dumper.represent_scalar("tag:yaml.org,2002:str", str(text), style)


_Dumper.add_representer(str, _represent_text)
_Dumper.add_multi_representer(dict, _Dumper.represent_dict)
_Dumper.add_multi_representer(str, _represent_text)


def _refuse_oversize(size: int, path: Path | str | None) -> None:
    if size > MAX_YAML_BYTES:
        cause = f"it is larger than the limit of {MAX_YAML_BYTES >> 20} MiB for YAML."
        raise InputError(cause, "Split it into smaller files.", path)


def _respaced(text: str, tab_width: int) -> str:
    """Mend what people type for YAML: tabs, no-break spaces, `key:value`, a pasted fence."""
    text = _CODE_FENCE.sub("", text)
    text = _INDENT.sub(lambda indent: indent[0].replace("\u00a0", " ").expandtabs(tab_width), text)
    return _NO_GAP_AFTER_KEY.sub(r"\1 ", _GAP_AFTER_KEY.sub(r"\1 ", text))


def _parse(text: str, path: Path | str | None) -> Fields:
    try:
        _keep_to_limits(text, path)
        documents = [node for node in yaml.compose_all(text, _Loader) if node.value != ""]
        if len(documents) > 1:
            line = documents[1].start_mark.line + 1
            raise InputError("a second YAML document starts here.", "Remove the `---`.", path, line)
        fields = _value(documents[0], path) if documents else Fields(path)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        if error.context_mark and "while scanning" in (error.context or ""):
            mark = error.context_mark
        cause = f"this is not valid YAML: {error.problem}."
        raise InputError(cause, _REMEDY, path, mark.line + 1 if mark else None) from None
    except (yaml.YAMLError, UnicodeError):
        line = next((n for n, row in enumerate(text.split("\n"), 1) if not row.isprintable()), 1)
        raise InputError("it holds a control character.", "Remove it.", path, line) from None
    if not isinstance(fields, Fields):
        line = documents[0].start_mark.line + 1
        raise InputError("expected lines of the form `key: value`.", _REMEDY, path, line)
    return fields


def _keep_to_limits(text: str, path: Path | str | None) -> None:
    """Measure depth and size, aliases expanded, from the events alone: nothing is built yet."""
    values = 0
    measures: dict[str | None, tuple[int, int]] = {}  # anchor: its values and its depth
    open_: list[tuple[str | None, int]] = []  # anchor, and the count of values before it
    deepest = [0]  # for each open collection, the depth of its deepest member
    for event in yaml.parse(text, _Loader):
        size, depth = 0, 0
        if isinstance(event, yaml.CollectionStartEvent):
            measures.pop(event.anchor, None)
            open_.append((event.anchor, values))
            deepest.append(0)
            size = 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = open_.pop()
            depth = deepest.pop() + 1
            measures[anchor] = (values - before, depth)
        elif isinstance(event, yaml.AliasEvent):
            if any(anchor == event.anchor for anchor, _ in open_):
                depth = MAX_DEPTH + 1  # It holds itself, so it nests without end.
            else:
                size, depth = measures.get(event.anchor, (0, 0))
        elif isinstance(event, yaml.ScalarEvent):
            size = 1 + len(event.value) // 100
            measures[event.anchor] = (size, 0)
        values += size
        deepest[-1] = max(deepest[-1], depth)
        line = event.start_mark.line + 1 if event.start_mark else None
        if len(open_) + depth > MAX_DEPTH:
            cause = f"it nests deeper than the limit of {MAX_DEPTH} levels."
            raise InputError(cause, "Flatten it.", path, line)
        if values > MAX_VALUES:
            cause = f"with its aliases it holds more than the limit of {MAX_VALUES:,} values."
            raise InputError(cause, "Split it into smaller files.", path, line)


def _value(node: yaml.Node, path: Path | str | None) -> Any:
    if not node.tag.startswith("tag:yaml.org,2002:") or "python" in node.tag:
        cause = f"the tag {node.tag!r} is not read."
        raise InputError(cause, "Put quotes round the value.", path, node.start_mark.line + 1)
    if isinstance(node, yaml.MappingNode):
        return _mapping(node, path)
    if isinstance(node, yaml.SequenceNode):
        return [_value(item, path) for item in node.value]
    assert isinstance(node, yaml.ScalarNode)
    return _scalar(node)


def _scalar(node: yaml.ScalarNode) -> object:
    """Numbers are decimal, as in YAML 1.2: `010` is ten, and `1:30` and dates stay text."""
    kind, text = node.tag.rpartition(":")[2], node.value
    if kind == "null":
        return None
    if kind == "bool":
        return text.lower() in ("true", "yes", "on")
    try:
        return int(text) if kind == "int" else float(text) if kind == "float" else text
    except ValueError:
        return text


def _mapping(node: yaml.MappingNode, path: Path | str | None) -> Fields:
    fields = Fields(path, node.start_mark.line + 1)
    merged: list[Any] = []
    for key_node, value_node in node.value:
        line = key_node.start_mark.line + 1
        if not isinstance(key_node, yaml.ScalarNode):
            raise InputError("a key must be plain text.", _REMEDY, path, line)
        key, value = key_node.value.strip(), _value(value_node, path)
        if key_node.tag.endswith(":merge"):
            merged += value if isinstance(value, list) else [value]
        elif key in fields.nodes:
            cause = f"{key!r} is already set on line {fields.lines[key]}."
            raise InputError(cause, "Keep one of the two.", path, line)
        else:
            fields.put(key, value, value_node, line)
    for other in merged:
        if not isinstance(other, Fields):
            raise InputError("`<<` merges only mappings.", _REMEDY, path, fields.line)
        own = set(map(key_form, fields))
        for key, value in other.items():
            if key_form(key) not in own:
                fields.put(key, value, other.nodes[key], other.lines[key])
    return fields
