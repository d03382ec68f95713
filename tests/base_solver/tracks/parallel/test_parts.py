import os
import signal
import time

import pytest

from base_solver.cli.flags import BadUsage
from base_solver.loading import load
from base_solver.tracks.parallel import board as boards
from base_solver.tracks.parallel.board import Board
from base_solver.tracks.parallel.common_proof import CommonProof
from base_solver.tracks.parallel.driver import CONFIGURATIONS, later_seats
from base_solver.tracks.parallel.members import Member, read_families
from base_solver.tracks.parallel.memory import one_too_many
from base_solver.tracks.parallel.processes import Children
from base_solver.tracks.parallel.sharing import Outbox
from tests.base_solver.formulas import as_dimacs, loaded, pigeonhole, random_clauses, satisfies


def ended(children):
    while not (child := children.wait(1)):
        pass
    return child


def test_a_batch_takes_the_shortest_clauses_within_its_budget():
    outbox = Outbox()
    outbox.add([1, 2, 3, 0] * 400 + [4, 5, 0] * 600 + [6, 0])
    first = outbox.take_batch()
    assert first == [6, 0] + [4, 5, 0] * 499 + [1, 2, 3, 0] * 167
    assert outbox.take_batch() == [1, 2, 3, 0] * 166


def test_the_limit_rises_while_batches_are_thin_and_falls_to_two_when_they_are_full():
    outbox, limits = Outbox(), []
    for clauses in (0, 0, 240, 300, 300, 300):
        outbox.add([1, 2, 0, 1, 2, 3, 0] * clauses)
        outbox.take_batch()
        limits.append(outbox.limit)
    assert limits == [3, 4, 4, 3, 2, 2]


def test_a_slow_reader_gets_the_latest_batches_and_never_a_torn_one():
    board = Board(2)
    for number in range(1, boards.RING + 6):
        board.post(1, [number, 0])
    board._slots[boards._start(1, 7) + boards.HEAD] = 999
    numbers, position = board.read(1, 0)
    assert numbers[::2] == [n for n in range(6, boards.RING + 6) if n != 8]
    assert board.read(1, position) == ([], position)
    assert board.read(0, 0) == ([], 0)


@pytest.mark.parametrize("interpreted", [False, True])
def test_imports_bind_unless_they_name_an_unknown_or_eliminated_variable(interpreted):
    solver = loaded([[1, 2, 3], [-3, 1, 2]], pre=True, interpreted=interpreted)
    solver.freeze(1), solver.freeze(2), solver.preprocess()
    solver.share([3, 0, -3, 0, 9, 0, -9, 0, -2, 0], 0)
    assert solver.solve() and solver.model()[:2] == [1, -2]
    assert solver.counters()["imported_clauses"] == 1


def test_a_writer_killed_half_way_leaves_no_trace_and_blocks_nobody(tmp_path, monkeypatch):
    def die_writing():
        write = os.pwrite
        monkeypatch.setattr(
            os, "pwrite", lambda *a: (write(*a), os.kill(os.getpid(), signal.SIGKILL))
        )
        proof.write(b"4 5 6 7 8 9")

    with (tmp_path / "proof").open("wb") as file:
        proof, children = CommonProof(file), Children()
        proof.write(b"1 0\n")
        children.start("writer", die_writing)
        assert ended(children).status == -signal.SIGKILL
        proof.write(b"0\n")
        proof.finish()
    assert (tmp_path / "proof").read_bytes() == b"1 0\n0\n"


def test_a_proof_can_go_down_a_pipe():
    out, into = os.pipe()
    with os.fdopen(into, "wb") as file:
        proof = CommonProof(file)
        proof.write(b"1 0\n"), proof.write(b"0\n"), proof.finish()
    with os.fdopen(out, "rb") as file:
        assert file.read() == b"1 0\n0\n"


def test_the_largest_child_goes_when_memory_is_short_but_never_the_last():
    def hold(megabytes):
        held = b"x" * (megabytes << 20)
        os.write(ready, b".")
        time.sleep(600)
        return len(held)

    children, (waiting, ready) = Children(), os.pipe()
    try:
        _, large = (children.start("", lambda size=size: hold(size)) for size in (1, 60))
        assert os.read(waiting, 1) + os.read(waiting, 1) == b".."
        assert one_too_many(children.running, 50 << 20) is large
        assert one_too_many(children.running, 1 << 40) is None
        assert one_too_many([large], 1) is None
    finally:
        children.end(children.running)


def test_the_mix_scales_with_the_cores():
    assert [later_seats(cores, 1000) for cores in (1, 2, 3, 8, 32, 128)] == [0, 0, 1, 3, 12, 12]
    assert CONFIGURATIONS[: later_seats(32, 10_000_001)] == ("D-M",)
    assert len(set(CONFIGURATIONS)) == 12


def test_no_two_members_start_alike(tmp_path):
    file = tmp_path / "members"
    file.write_text("version 1\n# three\n\na -rfirst=7\nb -walk\nc -shuffle\n")
    members = [Member(seat, read_families(str(file))) for seat in range(32)]
    assert members[0].options == {"rfirst": 7} and members[3].options["rfirst"] == 7
    assert len({(m.options.get("rnd-seed"), m.starts_true) for m in members}) == 32
    assert [m.seat for m in members if m.walks] == [4, 10, 16, 22, 28]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no members"),
        ("a\nb -rfirst=0", "line 2: rfirst must be"),
        ("a -tree=nowhere", "line 1: there is no base_solver folder"),
        ("-rfirst=5", "line 1: expected a name"),
        ("version 2\na", "line 1: this solver reads version 1 only"),
    ],
)
def test_a_bad_members_file_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "members").write_text(text)
    with pytest.raises(BadUsage, match=message):
        read_families(str(tmp_path / "members"))


def walk(clauses, effort, interpreted=False):
    text = as_dimacs(clauses).encode()
    return load("local_search", interpreted).find_phases(text, text.index(b"\n"), 3, effort)


def test_the_local_search_finds_a_model_of_an_easy_formula_that_its_start_misses():
    clauses = random_clauses(1, 2000, 7000)
    assert not satisfies(walk(clauses, 0), clauses)
    assert satisfies(walk(clauses, 10**7), clauses)


def test_the_local_search_keeps_its_best_assignment_in_either_mode():
    clauses = pigeonhole(5)
    best = walk(clauses, 20_000)
    assert sum(set(best).isdisjoint(clause) for clause in clauses) == 1
    assert best == walk(clauses, 20_000, interpreted=True)
