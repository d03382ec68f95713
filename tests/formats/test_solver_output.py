import pytest

from hacklab.formats.blocks import BLOCK_BYTES
from hacklab.formats.solver_output import read_minisat_output, read_output

MODEL = [-variable if variable % 3 else variable for variable in range(1, 150_000)] + [0]


def output_of(tmp_path, text):
    (tmp_path / "out").write_text(text)
    return read_output(tmp_path / "out")


@pytest.mark.parametrize("gap", [" ", "\nv ", "\r\nc 7\r\nv "])
def test_a_model_larger_than_a_block_is_read_whole(tmp_path, gap):
    output = output_of(tmp_path, f"v {gap.join(map(str, MODEL))}\ns SATISFIABLE")
    assert output.values.tolist() == MODEL
    assert (output.statuses, output.line_ended) == (["SATISFIABLE"], True)
    assert (output.longest_values_line > 4096) == (gap == " ")


def test_an_endless_comment_hides_nothing_and_adds_nothing(tmp_path):
    output = output_of(tmp_path, "c " + "v 1 s UNKNOWN " * BLOCK_BYTES + "\ns UNSATISFIABLE\n")
    assert (output.statuses, output.values) == (["UNSATISFIABLE"], None)


def test_the_last_signature_and_counters_are_read(tmp_path):
    output = output_of(
        tmp_path,
        "c signature: conflicts=1\nc signature: restarts=2 conflicts=30\n"
        "c counters: glue=7 mean=2.5 odd=1e999 bad=1-2 word=x\n",
    )
    assert output.signature == {"restarts": 2, "conflicts": 30}
    assert output.counters == {"glue": 7, "mean": 2.5}


def test_a_word_among_the_values_is_reported(tmp_path):
    assert output_of(tmp_path, "v 1 x2 0\n").bad_value == "'x2'"


def test_minisats_model_comes_from_its_result_file(tmp_path):
    (tmp_path / "out").write_text("restarts : 1\n\nSATISFIABLE\n")
    assert read_minisat_output(tmp_path / "out", tmp_path / "result").values is None
    (tmp_path / "result").write_text(f"SAT\n{' '.join(map(str, MODEL))}\n")
    output = read_minisat_output(tmp_path / "out", tmp_path / "result")
    assert (output.statuses, output.values.tolist()) == (["SATISFIABLE"], MODEL)
