import shlex
from dataclasses import replace

import pytest

from hacklab.cli.commands.bench import request_from
from hacklab.cli.main import make_parser
from hacklab.common.errors import InputError
from hacklab.lab.request import Request

WHOLE = Request(
    solvers=["lbd", "hand ins/it's.patch"],
    against="ema",
    suites=["quick", "$(x) é/*.cnf"],
    track="sat",
    rules="sat2003",
    timeout=2.5,
    memory=1234567,
    jobs=3,
    scrambles=0,
    seed=4294967295,
    proofs=False,
    fresh=True,
    external={"cad": "'/a b/cadical' --x=1 BENCHNAME"},
    sweep={"rfirst": ["1", "2"]},
    until_decided=True,
    finalists=2,
    final_timeout=1200.0,
    scheduler="slurm",
)


@pytest.mark.parametrize("asked", [WHOLE, Request("lbd"), replace(WHOLE, proofs=True)])
def test_the_command_line_and_the_stored_form_ask_for_the_same(asked):
    assert request_from(make_parser().parse_line(shlex.split(asked.command_line)[1:])) == asked
    assert Request(**asked.to_json()) == asked


def test_only_what_is_unset_comes_from_the_defaults():
    merged = Request("lbd", scrambles=0, proofs=False).over(
        Request(scrambles=5, proofs=True, seed=7)
    )
    assert (merged.scrambles, merged.proofs, merged.seed) == (0, False, 7)


def test_sweeps_multiply_and_keep_a_solvers_own_options():
    request = Request(sweep={"a": ["1", "2"], "b": ["x"]})
    assert request.swept("lbd") == ["lbd:a=1,b=x", "lbd:a=2,b=x"]
    assert request.swept("lbd:c=3") == ["lbd:c=3,a=1,b=x", "lbd:c=3,a=2,b=x"]


@pytest.mark.parametrize(
    "bad", [{"timeout": 0}, {"timeout": float("nan")}, {"scrambles": 10**6}, {"sweep": {"a": []}}]
)
def test_senseless_values_are_refused(bad):
    with pytest.raises(InputError):
        Request("lbd", **bad)
