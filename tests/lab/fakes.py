"""Instances of unit clauses, and shell scripts that solve them, fail to, or lie."""

import shlex

HONEST = (
    """awk '/^[pc]/ {next} {m = m " " $1} END {print "s SATISFIABLE"; print "v" m " 0"}' "$1"\n"""
)
SCRIPTS = {
    "honest": HONEST,
    "twin": f"# another\n{HONEST}",
    "third": f"# yet another\n{HONEST}",
    "quitter": "echo 's UNKNOWN'\n",
    "liar": "echo 's SATISFIABLE'; echo 'v 0'\n",
    "denier": "echo 's UNSATISFIABLE'\n",
    "crasher": "echo 'c last words'; kill -SEGV $$\n",
    "hanger": f"""grep -q '^p cnf 1 ' "$1" && sleep 600\n{HONEST}""",
    "picky": f"""grep -q '^p cnf 1 ' "$1" && exit\n{HONEST}""",
}
UNSAT = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"


def write_units(folder, count):
    folder.mkdir(exist_ok=True)
    for size in range(1, count + 1):
        clauses = "".join(f"{variable} 0\n" for variable in range(1, size + 1))
        (folder / f"units{size}.cnf").write_text(f"p cnf {size} {size}\n{clauses}")
    return str(folder)


def furnish(root, instances=6):
    """Make `root` a lab in which the scripts have names, and `units/` is the default suite."""
    root.mkdir(exist_ok=True)
    write_units(root / "units", instances)
    lines = [
        "bench: {suite: units, against: honest, scrambles: 1, jobs: 2, timeout: 300}",
        "solvers:",
    ]
    for name, body in SCRIPTS.items():
        script = root / f"{name}.sh"
        script.write_text(f"#!/bin/sh\n{body}")
        script.chmod(0o755)
        lines.append(f'  {name}: "{shlex.quote(str(script))} BENCHNAME"')
    (root / "hacklab.yaml").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return root


def append_to(lab, hack, file, text):
    with (lab.hacks.work_tree(hack) / "base_solver" / file).open("a") as source:
        source.write(text)
