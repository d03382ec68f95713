import pytest

from hacklab import Lab
from hacklab.common.errors import InputError
from hacklab.lab.request import Request
from hacklab.lab.settings import Settings, read_settings

WHOLE = """\
version: 1
bench:
  suite: [smoke, mine]
  timeout: 2.5
  proofs: no
  rules: SAT2024
solvers:
  cad: cadical\N{NO-BREAK SPACE}BENCHNAME PROOFFILE
checker:
  command: ./trim BENCHNAME PROOFFILE -w
  timeout: 90
base:
  source: vendor/minisat
  build: make
  run: DIR/minisat BENCHNAME TMPDIR/result
  dialect: minisat
slurm: {queue: batch, cores: 8}
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_section_is_read(tmp_path, encoding):
    (tmp_path / "hacklab.yaml").write_text(WHOLE, encoding=encoding, newline="\r\n")
    (tmp_path / "trim").touch()
    (tmp_path / "mine").mkdir()
    settings = read_settings(tmp_path)
    suites = ["smoke", str(tmp_path / "mine")]
    assert settings.bench == Request(suites=suites, timeout=2.5, proofs=False, rules="sat2024")
    assert settings.solvers == {"cad": "cadical BENCHNAME PROOFFILE"}
    assert settings.checker.command == (str(tmp_path / "trim"), "BENCHNAME", "PROOFFILE", "-w")
    assert settings.checker.timeout == 90
    assert (settings.base.build, settings.base.dialect) == ("make", "minisat")
    assert settings.slurm == {"queue": "batch", "cores": 8}


def test_an_empty_file_is_as_good_as_none(tmp_path):
    (tmp_path / "hacklab.yaml").touch()
    assert read_settings(tmp_path) == Settings()


@pytest.mark.parametrize(
    ("text", "line", "mention"),
    [
        ("version: 2\nnew: 1", 1, "Upgrade"),
        ("\nsolver: {}", 2, "'solvers'"),
        ("timeout: 3", 1, "under `bench:`"),
        ("bench:\n  timout: 3", 2, "'timeout'"),
        ("bench:\n  seed: 1\n  timeout: -3", 3, "timeout cannot be -3"),
        ("bench:\n  jobs: many", 2, "whole number"),
        ("bench:\n  rules: sat211", 2, "sat2011"),
        ("solvers:\n  base: minisat", 2, "another solver"),
        ("solvers:\n  cad:", 2, "missing"),
        ("checker: a 'b", 1, "quote"),
        ("base:\n  source: x\n  build: make", 2, "'run' is missing"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, line, mention):
    (tmp_path / "hacklab.yaml").write_text(text)
    with pytest.raises(InputError) as refusal:
        read_settings(tmp_path)
    assert (refusal.value.path.name, refusal.value.line) == ("hacklab.yaml", line)
    assert mention in str(refusal.value)


def test_a_work_tree_belongs_to_its_lab_and_any_other_folder_is_its_own(lab, monkeypatch):
    monkeypatch.chdir(lab.hacks.new("mine") / "base_solver")
    assert Lab().root == lab.root
    assert len(Lab().plan(Request("twin")).suite.instances) == 6
    monkeypatch.chdir(lab.root / "units")
    assert Lab().root == lab.root / "units"
