import pytest

from hacklab import Lab
from hacklab.common.errors import HackError, MachineError

SETTINGS = "base: {source: source, build: sh build.sh, run: solver BENCHNAME}\n"


def lab_whose_build_does(root, script):
    (root / "source").mkdir()
    (root / "source" / "build.sh").write_text("touch solver; chmod +x solver; . ./more.sh\n")
    (root / "source" / "more.sh").write_text("true\n")
    (root / "hacklab.yaml").write_text(SETTINGS)
    lab = Lab(root)
    (lab.hacks.new("mine") / "more.sh").write_text(f"{script}\n")
    return lab


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("printf 'more.sh:1: error: No space left %s device' on >&2; exit 1", "the disk is full"),
        ("kill -9 $$", "the system killed"),
    ],
)
def test_a_failure_of_the_machine_is_not_remembered_as_the_hack_s(tmp_path, script, cause):
    lab = lab_whose_build_does(tmp_path, script)
    with pytest.raises(MachineError, match=cause):
        lab.check("mine")
    assert lab.last_check("mine") is None


def test_a_hack_cannot_blame_the_disk_by_quoting_it(tmp_path):
    lab = lab_whose_build_does(tmp_path, "echo 'No space left on device' >&2; exit 1")
    with pytest.raises(HackError):
        lab.bench("mine", suites=["smoke"])
