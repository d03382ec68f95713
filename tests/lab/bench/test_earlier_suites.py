import pytest

from hacklab import Lab
from hacklab.lab.bench.earlier_suites import on_their_own_suites
from hacklab.lab.bench.reuse import interrupted
from hacklab.lab.request import Request
from hacklab.results.records import Bench
from hacklab.results.store.store import Store
from hacklab.tracks.track import track_named
from tests.suites.files import write


def bench_on(*suites, **more):
    """Without `traits`, as release 0.1.0 stored it."""
    request = Request(["lbd"], suites=suites)
    name = "+".join(suites) or "quick"
    return Bench(
        command=request.command_line, solvers=(), suite=name, settings=request.to_json(), **more
    )


@pytest.mark.parametrize(
    ("asked", "now"),
    [
        ([], ["quick@0.1.0"]),
        (["standard-twin", "smoke"], ["standard-twin@0.1.0", "smoke"]),
        (["mine", "gone", "."], ["mine@0.1.0", "gone", "."]),
        (["standard"], ["standard"]),
    ],
)
def test_only_suites_that_have_changed_get_the_release_in_their_name(
    tmp_path, monkeypatch, asked, now
):
    monkeypatch.chdir(tmp_path)
    write("benchmarks/mine.yaml", "instances: [suite: quick]")
    write("benchmarks/standard.yaml", "instances: [suite: smoke]")
    (bench,) = on_their_own_suites([bench_on(*asked)], tmp_path)
    assert bench.settings["suites"] == now
    assert bench.command == bench_on(*now).command


def test_a_bench_on_todays_quick_neither_is_renamed_nor_continues_an_old_one(tmp_path):
    traits = {"sat": track_named("sat").traits}
    today, old = on_their_own_suites([bench_on(traits=traits), bench_on()], tmp_path)
    assert today == bench_on(traits=traits)
    assert not interrupted(today, [old])
    assert interrupted(bench_on("quick@0.1.0", traits=traits), [old]) == old


def test_a_stored_bench_resumes_on_the_instances_that_it_had(tmp_path):
    with Store(tmp_path / ".hacklab" / "results.sqlite") as store:
        stored = store.begin(bench_on())
    lab = Lab(tmp_path)
    assert lab.benches()[0].command == "hacklab bench lbd --suite quick@0.1.0"
    plan = lab.resume(stored)
    assert (len(plan.suite.instances), plan.scrambles, plan.conditions.timeout) == (28, 3, 5)
    assert lab.plan(Request(["lbd"])).scrambles == 2
