"""Members are the base with options, so nothing but the base is built."""

import io
import json
import pickle

import pytest

from hacklab.common.errors import InputError
from hacklab.common.words import Verdict
from hacklab.lab.bench.builds import Entrant
from hacklab.lab.request import Request
from hacklab.lab.solving import Solving
from hacklab.running.executor import Slot
from hacklab.running.pool import Pool
from hacklab.solvers.portfolio import Member, Portfolio
from hacklab.solvers.resolver import Resolver
from tests.base_solver.formulas import as_dimacs, pigeonhole, random_clauses
from tests.cli.conftest import hacklab  # noqa: F401

PAIR = Portfolio((Member("base:rfirst=20", "très vif", walk=True), Member("base", shuffle=True)))


@pytest.fixture
def pair(lab):
    lab.portfolios.save("pair", PAIR)
    (lab.root / "cnfs").mkdir()
    (lab.root / "cnfs/unsat.cnf").write_text(as_dimacs(pigeonhole(6)))
    (lab.root / "cnfs/sat.cnf").write_text(as_dimacs(random_clauses(1, 100, 380)))


def test_a_portfolio_is_read_back_as_it_was_saved_and_not_overwritten_unasked(lab):
    lab.portfolios.save("pair", PAIR)
    assert lab.portfolios.names() == ["pair", "portfolio"]
    with pytest.raises(InputError, match="already a portfolio"):
        lab.portfolios.save("pair", Portfolio((Member("lbd"),)))
    with pytest.raises(InputError, match="a hack called lbd"):
        lab.portfolios.save("lbd", PAIR)
    assert lab.portfolios.load("pair") == PAIR


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("members: []", "no members"),
        ("version: 2\nmembers: [base]", "version"),
        ("members: [base]\nshared: true", "share"),
        ("members: [lbdd]", "member lbdd: .*lbd"),
        ("members: [portfolio]", "member portfolio"),
        ("members: ['base:bva=true']", "holds for all members"),
        ("members: [{name: x}]", "solver"),
    ],
)
def test_a_bad_portfolio_is_refused_with_its_file(lab, text, message):
    (lab.root / "hacks").mkdir(exist_ok=True)
    (lab.root / "hacks/bad.yaml").write_text(text)
    with pytest.raises(InputError, match=message) as refusal:
        lab.plan(Request(["bad"]))
    assert "bad.yaml" in str(refusal.value)


def test_the_shipped_portfolio_has_four_families_from_two_builds(lab):
    lineup = Resolver(lab.hacks).source("portfolio:cores=32")
    assert lineup.seats[:5] == ("focused", "stable", "switching", "classic", "focused")
    assert len({source.diff for source in lineup.sources}) == 2
    assert "modern" in lineup.sources[1].parts


def test_named_solvers_get_the_cores_and_the_other_side_keeps_its_own(lab, pair):
    def planned(*solvers, **settings):
        plan = lab.plan(Request(solvers, **{"against": "base"} | settings))
        seats = {name: len(solver.seats) for name, solver in plan.solvers.items()}
        return plan.track.name, plan.conditions.cores, seats

    assert planned("base", cores=3) == ("parallel", 3, {"base": 0, "base:cores=3": 3})
    assert planned("honest", cores=4) == ("parallel", 4, {"base": 0, "honest": 0})
    assert planned("base", cores=1) == ("sat", 1, {"base": 0})
    assert planned("pair:share=false", against="pair", cores=2)[2] == {
        "pair:cores=2": 2,
        "pair:share=false,cores=2": 2,
    }
    assert planned("pair", sweep={"cores": ["1", "5"]})[1] == 5
    for solver, settings, message in (
        ("pair", {"track": "sat"}, "for one core"),
        ("pair+lbd", {}, "cannot be stacked"),
        ("pair:cores=0", {}, "cores cannot be"),
        ("pair:share=maybe", {}, "true or false"),
    ):
        with pytest.raises(InputError, match=message):
            planned(solver, **settings)


def test_a_bench_verifies_and_names_the_cores_and_the_winner(hacklab, pair):  # noqa: F811
    said = hacklab("bench pair --against base --track parallel --cores 3 --suite cnfs --jobs 1")
    assert said.code == 0 and "All 4 answers verified (2 models, 2 proofs)" in said.out
    assert "Cores used: base 1, pair:cores=3 3." in " ".join(said.out.split())
    document = json.loads(hacklab("compare pair --json").out)
    assert document["conditions"]["wall_clock"]
    for run in document["runs"]:
        if run["solver"] != "base":
            assert run["extras"]["winner"] in ("très vif", "base")
            assert "shared_clauses" in run["counters"]


def test_solve_gives_one_proof(lab, pair):
    file, proof, out = lab.root / "cnfs/unsat.cnf", lab.root / "proof", io.BytesIO()
    assert lab.solve(Solving(file, "pair", proof=proof, cores=4), out).exit_code == 20
    assert b"cores=4" in out.getvalue() and b"c winner: member" in out.getvalue()
    assert lab.verify(file, proof=proof).verdict is Verdict.VERIFIED


def test_a_portfolio_is_built_anew_on_a_worker(lab, pair, tmp_path):
    resolver = Resolver(lab.hacks)
    solver = resolver.resolve("pair:cores=2")
    ready = Entrant(solver, resolver.source("pair:cores=2")).shipped(Pool(), tmp_path)
    assert pickle.loads(pickle.dumps(ready))(Slot((), None)) == solver
