import shlex
import shutil

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.hacks.tree import write_tree
from hacklab.solvers.external import external_solver, parse_definition
from hacklab.solvers.pysat_solver import pysat_names, pysat_solver
from hacklab.solvers.resolver import Resolver
from hacklab.verifiers.proof import ProofChecker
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


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (b"#!/bin/sh\r\necho\r\n", "carriage return"),
        (b"#!/usr/bin/env sh\r\n", "carriage return"),
        (b"\xef\xbb\xbf#!/bin/sh\n", "byte order mark"),
        ("#!/bin/sh\n".encode("utf-16"), "UTF-16"),
        (b"\n#!/bin/sh\n", "does not start with"),
        (b"#!\n", "names no program"),
        (b"#!/no/such/python -u\n", "'/no/such/python', which is not a program"),
        (b"#!/usr/bin/env no-such-python\n", "'no-such-python', which is not a program"),
        (b"#!sh\n", "without its folder"),
    ],
)
def test_a_faulty_first_line_of_a_script_is_named(tmp_path, script, message):
    (tmp_path / "go").write_bytes(script)
    (tmp_path / "go").chmod(0o755)
    with pytest.raises(InputError, match=message):
        external_solver("s", "./go BENCHNAME", tmp_path)


def test_an_interpreter_outside_the_system_folders_is_readable(tmp_path):
    shutil.copy("/bin/sh", tmp_path / "sh")
    write_tree({"kit/go": f"#!{tmp_path}/sh\necho hi\n".encode()}, tmp_path)
    assert run(external_solver("s", "kit/go", tmp_path), tmp_path).said == "hi\n"


def test_output_can_be_sent_to_the_proof_and_still_gives_the_answer(tmp_path):
    printed = "c hello\n1 0\ns UNSATISFIABLE\n"
    write_tree({"go": f"#!/bin/sh\nprintf '{printed}'; exit 20\n".encode()}, tmp_path)
    solver = external_solver("s", "./go BENCHNAME > PROOFFILE", tmp_path)
    done = run(solver, tmp_path)
    assert (done.code, done.said, done.proof.read_text()) == (20, "s UNSATISFIABLE\n", printed)
    assert run(solver, tmp_path, proofs=False).said == printed


def verified(done):
    return ProofChecker().check(done.instance, done.proof).verdict is Verdict.VERIFIED


@pytest.mark.parametrize("name", ["minisat", "cadical", "picosat", "kissat", "glucose"])
def test_well_known_solvers_work_by_name(collection, tmp_path, name):
    if not shutil.which(name):
        pytest.skip(f"needs {name}")
    solver = Resolver(collection).resolve(name)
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
