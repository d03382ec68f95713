import pytest
from hypothesis import given
from hypothesis import strategies as st

from hacklab.common.errors import InputError
from hacklab.formats.yaml_file import MAX_YAML_BYTES, dump_yaml, parse_yaml, read_yaml

CLEAN = "title: Café\ntime_limit: 2.5\nfiles:\n  - a.cnf\n  - 007\n"


def meaning(fields):
    fields.allow("title", "time_limit", "files")
    return fields.text("title", ""), fields.number("time_limit", 0), fields.texts("files")


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252")),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace("  ", "\t").encode(),
        CLEAN.replace(" ", "\u00a0").encode(),
        CLEAN.replace(": ", ":").encode(),
        CLEAN.replace(": ", "  :   ").encode(),
        CLEAN.replace("time_limit", "Time Limit").replace("title", "TITLE").encode(),
        CLEAN.replace("2.5", '"2.5"').encode(),
        f"---\n{CLEAN}---\n".encode(),
        f"```yaml\n{CLEAN}```\n".encode(),
        CLEAN.encode() + "# заметка\n".encode("cp1251"),
    ],
)
def test_the_way_of_saving_or_typing_changes_nothing(tmp_path, data):
    (tmp_path / "a.yaml").write_bytes(data)
    assert meaning(read_yaml(tmp_path / "a.yaml")) == ("Café", 2.5, ["a.cnf", "007"])


@pytest.mark.parametrize("typed", ["no", "012345", "1e5", "1.10", "2024-01-31", "1:30"])
def test_text_is_kept_as_typed(typed):
    assert parse_yaml(f"base: {typed}").text("base", "") == typed


def test_getters_convert_and_fall_back():
    fields = parse_yaml("n: 010\nswitch: 'Yes'\nkind: Par-2\nempty:\npart: {a: 1}\none: x")
    assert fields.integer("n", 0) == 10
    assert fields.flag("switch", False) is True
    assert fields.choice("kind", None, ["par2", "cpu"]) == "par2"
    assert fields.text("empty", None) is fields.number("absent", None) is None
    assert (fields.section("part"), fields.section("empty")) == ({"a": 1}, {})
    assert fields.texts("one") == ["x"]
    assert fields.version() == 1


@pytest.mark.parametrize(
    ("text", "use", "message"),
    [
        ("a: 1\ntitel: x", lambda f: f.allow("a", "title"), "line 2: .*\nDid you mean 'title'"),
        ("a: 1\nn: 1,5", lambda f: f.number("n", 0), "line 2: 'n' must be a number, not '1,5'"),
        ("n: .nan", lambda f: f.number("n", 0), "must be a number"),
        ("n: 1.5", lambda f: f.integer("n", 0), "whole number"),
        ("n: 0", lambda f: f.integer("n", 1, minimum=1), "at least 1"),
        ("t: [a]", lambda f: f.text("t", ""), "not a list"),
        ("s: 3", lambda f: f.section("s"), "must be a mapping"),
        ("a: 1", lambda f: f.require("b"), "'b' is missing"),
        ("\nversion: 2", lambda f: f.version(), "line 2: this is version 2"),
        ("a: 1\nA: 2", lambda f: f.integer("a", 0), "line 2: 'A' is already set on line 1"),
        ("a: 1\na: 2", dict, "line 2: 'a' is already set"),
        ("a: 1\nb: c: d", dict, "line 2: this is not valid YAML"),
        ("a: 1\nb: \x07", dict, "line 2: it holds a control character"),
        ("- a", dict, "key: value"),
        ("a: 1\n---\nb: 2", dict, "line 3: a second"),
        ("a: !!python/name:os.getcwd ''", dict, "tag"),
        ("a: " + "[" * 100_000, dict, "nest"),
        ("a: " + "[" * 33 + "]" * 33, dict, "nests deeper"),
        ("a: &a [*a]", dict, "nests deeper"),
        ("#" * (MAX_YAML_BYTES + 1), dict, "larger than the limit"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals_name_file_line_and_cause(text, use, message):
    with pytest.raises(InputError, match=f"(?s)^lab.yaml.*{message}"):
        use(parse_yaml(text, "lab.yaml"))


@pytest.mark.parametrize(("width", "message"), [(9, "values"), (1, "nests deeper")])
def test_aliases_count_as_what_they_expand_to(width, message):
    rows = [f"k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * width)}]" for n in range(1, 60)]
    with pytest.raises(InputError, match=message):
        parse_yaml("\n".join(["k0: &k0 x", *rows]))


def test_modest_aliases_and_merges_work():
    assert parse_yaml("a: &a {x: 1, y: 2}\nb: {<<: *a, y: 3}")["b"] == {"x": 1, "y": 3}


scalars = st.text("a1:# \n\r\t\x85\u2028é'-") | st.integers() | st.booleans() | st.floats(-1e9, 1e9)


@given(st.dictionaries(st.text("abno1", min_size=1), scalars | st.lists(scalars)))
def test_what_is_dumped_reads_back(data):
    assert parse_yaml(dump_yaml(data)) == data


@given(st.lists(st.sampled_from([*"ab1:-[]{},'\"#|>?\t\n ", ": ", "&a ", "*a", "<<: ", "!!int "])))
def test_any_text_is_a_mapping_or_is_refused(pieces):
    try:
        assert isinstance(parse_yaml("".join(pieces), "a.yaml"), dict)
    except InputError as refusal:
        assert refusal.path == "a.yaml"


@pytest.mark.parametrize(
    "entries", ["\t- a: 1\n\t\tb: 2", "- a: 1\n\tb: 2", "\t-\ta: 1\n\t\tb: 2", "\t- a: 1\n\t  b: 2"]
)
def test_the_keys_of_a_list_entry_may_be_lined_up_with_tabs(entries):
    assert parse_yaml(f"list:\n{entries}\n") == {"list": [{"a": 1, "b": 2}]}
