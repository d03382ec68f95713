import pytest

from hacklab.formats.blocks import BLOCK_BYTES
from hacklab.formats.solver_output import read_minisat_output, read_output, read_saved_output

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


@pytest.mark.parametrize(
    "text",
    [
        "\x1b[1ms \x1b[32mSATISFIABLE\x1b[0m\n\x1b[0mv 1 \x1b[31m-2\x1b(B\x1b[m 0\x1b[K\n",
        "0.00/0.01\ts SATISFIABLE\n12.50/13.02\tv 1 -2\n12.50/13.02\tv 0\n12.50/13.03\tEOF\n",
        "0.01\ts SATISFIABLE\n0.01\tv 1 -2 0\n",
        "SAT\n1 -2 0\n",
        "SAT\r\n1 -2 0",
    ],
)
def test_saved_output_is_read_as_other_tools_leave_it(tmp_path, text):
    (tmp_path / "out").write_text(text)
    output = read_saved_output(tmp_path / "out")
    assert (output.statuses, output.values.tolist()) == (["SATISFIABLE"], [1, -2, 0])


def test_a_long_model_keeps_its_values_under_colours_and_a_time_stamp(tmp_path):
    coloured = " ".join(f"\x1b[32m{value}\x1b[0m" for value in MODEL)
    assert output_of(tmp_path, f"0.10/0.11\tv {coloured}\n").values.tolist() == MODEL


@pytest.mark.parametrize(("word", "status"), [("UNSAT", "UNSATISFIABLE"), ("INDET", "UNKNOWN")])
def test_a_result_file_without_a_model_gives_its_answer(tmp_path, word, status):
    (tmp_path / "result").write_text(f"{word}\n")
    assert read_saved_output(tmp_path / "result").statuses == [status]
