import shlex
import shutil

import pytest

from hacklab.checking.proof import ProofChecker
from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.solvers.external import external_solver, parse_definition
from hacklab.solvers.pysat_solver import pysat_names, pysat_solver
from hacklab.solvers.resolver import Resolver
from hacklab.solvers.tree import write_tree
from tests.solvers.runs import pigeons, run

ECHO = b'#!/bin/sh\nfor word; do echo "[$word]"; done\n'
ODD = 'my "odd" $(touch x) it\'s; WORKDIR'


@pytest.mark.parametrize("quote", [shlex.quote, str])
def test_an_odd_path_stays_one_argument(tmp_path, quote):
    write_tree({f"{ODD}/echo": ECHO}, tmp_path)
    command = f"{quote(str(tmp_path / ODD / 'echo'))} '$(id) `id`' $HOME * BENCHNAME"
    done = run(external_solver("echo", command, tmp_path), tmp_path)
    assert done.said.splitlines() == ["[$(id) `id`]", "[$HOME]", "[*]", f"[{done.instance}]"]


def test_the_files_it_names_are_readable_and_make_its_id(tmp_path):
    files = {"go.sh": b'cat "${1#--settings=}"; echo $LEVEL\n', "my.ini": b"fast\n"}
    for lab in ("here", "there"):
        write_tree(files, tmp_path / lab)
    command = "LEVEL=3 sh go.sh --settings=my.ini BENCHNAME"
    solver = external_solver("s", command, tmp_path / "here")
    assert run(solver, tmp_path).said == "fast\n3\n"
    assert solver.id == external_solver("other", command, tmp_path / "there").id
    (tmp_path / "there/go.sh").write_text("true\n")
    assert solver.id != external_solver("s", command, tmp_path / "there").id


def test_dir_is_the_scripts_folder_and_opens_only_what_is_named(tmp_path):
    write_tree({"kit/go.sh": b'cat "$1"\n', "kit/my.ini": b"fast\n", "kit/else": b""}, tmp_path)
    solver = external_solver("s", "sh kit/go.sh DIR/my.ini BENCHNAME", tmp_path)
    assert run(solver, tmp_path).said == "fast\n"
    assert solver.readable[1:] == (tmp_path / "kit/go.sh", tmp_path / "kit/my.ini")


def test_dir_opens_a_solvers_whole_folder(tmp_path):
    write_tree({"kit/run": b'#!/bin/sh\n"${0%/*}/bin/echo" hi\n', "kit/bin/echo": ECHO}, tmp_path)
    solver = external_solver("s", "DIR=kit DIR/run BENCHNAME", tmp_path)
    assert run(solver, tmp_path).said == "[hi]\n"
    (tmp_path / "kit/bin/echo").write_text("rebuilt")
    assert solver.id != external_solver("s", "DIR=kit DIR/run BENCHNAME", tmp_path).id


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("cadical BENCHNAME", "not NAME=COMMAND"),
        ("x=", "not NAME=COMMAND"),
        ("base=sh", "another solver"),
        ("a+b=sh", "cannot be the name"),
        ("x=sh 'open", "quote is left open"),
        ("x=no-such-program BENCHNAME", "not here"),
        ("x=./plain.txt", "not executable"),
        ("x=DIR=gone DIR/run", "not a folder"),
    ],
)
def test_a_bad_definition_is_explained(tmp_path, definition, message):
    (tmp_path / "plain.txt").touch()
    with pytest.raises(InputError, match=message):
        external_solver(*parse_definition(definition), tmp_path)


def verified(done):
    return ProofChecker().check(done.instance, done.proof).verdict is Verdict.VERIFIED


@pytest.mark.parametrize("name", ["minisat", "cadical", "picosat"])
def test_well_known_solvers_work_by_name(shelf, tmp_path, name):
    if not shutil.which(name):
        pytest.skip(f"needs {name}")
    solver = Resolver(shelf).resolve(name)
    assert run(solver, tmp_path, proofs=False).code == 10
    done = run(solver, tmp_path, pigeons(4))
    assert done.code == 20
    if name == "minisat":
        assert (solver.dialect, solver.writes_proofs) == ("minisat", False)
        assert done.result.read_text() == "UNSAT\n"
    else:
        assert verified(done)


@pytest.mark.parametrize("name", sorted(set(pysat_names().values())))
def test_every_pysat_solver_refutes_pigeons_with_a_proof_if_it_writes_one(tmp_path, name):
    solver = pysat_solver(f"pysat:{name}")
    done = run(solver, tmp_path, pigeons(4))
    assert (done.code, done.said) == (20, "s UNSATISFIABLE\n")
    assert verified(done) if solver.writes_proofs else not done.proof.exists()


@pytest.mark.parametrize("name", ["cadical195", "glucose4"])
def test_pysat_pads_its_model_and_proves_what_is_plain_on_loading(tmp_path, name):
    solver = pysat_solver(f"pysat:{name}")
    assert run(solver, tmp_path).said == "s SATISFIABLE\nv -1 2 -3 -4 0\n"
    assert run(solver, tmp_path, "p cnf 0 0\n").said == "s SATISFIABLE\nv 0\n"
    assert verified(run(solver, tmp_path, "p cnf 2 3\n1 0\n-1 0\n1 2 0\n"))
    assert verified(run(solver, tmp_path, "p cnf 1 2\n1 0\n0\n"))
