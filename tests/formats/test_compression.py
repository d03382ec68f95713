import bz2
import gzip
import lzma
import tracemalloc
from functools import partial

import pytest

from hacklab.common.errors import InputError
from hacklab.formats import compression
from hacklab.formats.compression import open_plain
from hacklab.formats.dimacs import read_dimacs

PACKS = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "xz": partial(lzma.compress, preset=0),
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
}


@pytest.mark.parametrize("name", PACKS)
def test_content_decides_and_a_cut_stream_is_refused(tmp_path, name):
    path, text = tmp_path / "plain.txt", str(list(range(1000))).encode()
    path.write_bytes(PACKS[name](text))
    with open_plain(path) as stream:
        assert stream.read() == text
    path.write_bytes(PACKS[name](text)[:-20])
    with pytest.raises(InputError, match=f"{name} data stops short"), open_plain(path) as stream:
        stream.read()


def test_a_bomb_is_refused_in_little_memory(tmp_path):
    path = tmp_path / "bomb.cnf.gz"
    path.write_bytes(gzip.compress(b"1 0\n" * (1 << 20)) * 1000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more than 256 MiB"):
            read_dimacs(path)
        assert tracemalloc.get_traced_memory()[1] < 40 << 20
    finally:
        tracemalloc.stop()


def test_a_file_that_merely_packs_well_is_read(tmp_path):
    path = tmp_path / "regular.cnf.gz"
    path.write_bytes(gzip.compress(b"1000 -2000 0\n" * 500_000))
    assert read_dimacs(path).clauses == 500_000


def test_no_file_may_unpack_beyond_the_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(compression, "MAX_BYTES", 100)
    path = tmp_path / "large.gz"
    path.write_bytes(gzip.compress(bytes(range(101))))
    with pytest.raises(InputError, match="more than the limit"), open_plain(path) as stream:
        stream.read()
