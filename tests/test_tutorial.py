"""Follows docs/tutorial.md: its commands are run and its diffs applied, in order."""

import os
import re
import subprocess
import sys
from pathlib import Path

TUTORIAL = Path(__file__).parent.parent / "docs" / "tutorial.md"


def test_the_tutorial_works_as_written(tmp_path):
    lab = tmp_path / "my lab é"
    lab.mkdir()
    (lab / "hacklab.yaml").write_text("bench: {suite: smoke, scrambles: 1}\n")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    printed = {}
    for kind, text in re.findall(r"```(sh|diff)\n(.*?)```", TUTORIAL.read_text(), re.DOTALL):
        if kind == "diff":
            tree = lab / ".hacklab" / "work" / "keep-short"
            patch = ["patch", "-p1", "--no-backup-if-mismatch"]
            subprocess.run(patch, cwd=tree, input=text.encode(), check=True)
            continue
        for line in text.splitlines():
            done = subprocess.run(
                line, shell=True, cwd=lab, env=env, capture_output=True, text=True
            )
            expected = 20 if " solve " in line else int(line.endswith("# fails"))
            assert done.returncode == expected, (line, done.stdout, done.stderr)
            printed[line] = done.stdout
    fault = printed["hacklab check keep-short  # fails"]
    assert "removed" in fault
    assert "reduce.py" in fault
    assert "Counterexample" in fault
    assert "All 20 answers verified" in printed["hacklab bench keep-short"]
    assert "keep_size" in (lab / "submission" / "keep-short.diff").read_text()
