import pytest

from hacklab.common.errors import InputError
from hacklab.formats.text import decode


@pytest.mark.parametrize(
    "data", [b"a\n\x00\x01\x02", b"\n\xe8\xec\xe5\xed\xe0", "a\nb".encode("utf-16")[:-1]]
)
def test_bytes_that_are_no_text_are_refused(data):
    with pytest.raises(InputError, match="line 2"):
        decode(data, "a.yaml")


@pytest.mark.parametrize(
    ("name", "encoding", "read_as"),
    [
        ("Müller", "cp1252", "Müller"),
        ("Dvořák", "cp1250", "Dvoøák"),
        ("テスト", "shift_jis", "ƒeƒXƒg"),
        ("李", "gbk", "Àî"),
    ],
)
def test_a_guessed_code_page_is_mentioned_once(tmp_path, caplog, name, encoding, read_as):
    data, path = f"title: a\nauthor: {name}\n".encode(encoding), tmp_path / "a.yaml"
    assert decode(data, path) == decode(data, path) == f"title: a\nauthor: {read_as}\n"
    (warning,) = caplog.messages
    assert warning.startswith(f"{path} is not UTF-8") and f"'author: {read_as}'" in warning


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32-be"])
def test_unicode_needs_no_guess(tmp_path, caplog, encoding):
    assert decode("author: 山田".encode(encoding), tmp_path) == "author: 山田"
    assert not caplog.messages
