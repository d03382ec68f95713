from threading import Event

from hacklab.check.programs import Programs
from hacklab.solvers.external import external_solver
from hacklab.tracks.track import track_named


def test_a_programs_counts_tell_searches_apart_and_its_rates_do_not(tmp_path):
    (formula := tmp_path / "false.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")

    def signature(counts):
        script = tmp_path / "solve.sh"
        script.write_text(f"echo 'c conflicts : {counts}'; echo s UNSATISFIABLE; exit 20\n")
        solver = external_solver("other", f"sh {script} BENCHNAME", tmp_path)
        return Programs(solver, track_named("sat"), Event()).run_file(formula, None).signature

    assert signature("7 (90 /sec)") == signature("7 (80 /sec)") != signature("8 (90 /sec)")
