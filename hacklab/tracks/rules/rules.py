"""How a solver is called, stopped, read and scored."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from hacklab.common.errors import InputError, unknown_name
from hacklab.common.words import Answer, Ranking, Verdict
from hacklab.tracks.discovery import defined_in

# Files in a run's own folder. The proof's name is the one that the 2024 rules give it.
PROOF_FILE = "proof.out"
RESULT_FILE = "result"


@dataclass(frozen=True)
class Call:
    """What the placeholders stand for in one run."""

    instance: Path
    folder: Path
    timeout: float
    memory_mb: int | None
    cores: int = 1
    seed: int = 1
    proof: bool = True
    """Whether a proof is wanted. If not, `PROOFFILE` is /dev/null."""
    solver_folder: Path | None = None
    """`DIR`. Without it, `DIR` is the run's own folder, which is its working directory."""

    def placeholders(self) -> dict[str, str]:
        # Solvers read these as whole numbers.
        seconds = str(math.ceil(self.timeout))
        memory_mb = self.memory_mb or os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 20
        return {
            "BENCHNAME": str(self.instance),
            "BENCHNAMENOEXT": str(self.instance.with_suffix("")),
            "BENCHNAMENOPATH": self.instance.name,
            "BENCHNAMENOPATHNOEXT": self.instance.stem,
            "RANDOMSEED": str(self.seed),
            "TIMELIMIT": seconds,
            "TIMEOUT": seconds,
            "MEMLIMIT": str(int(memory_mb)),
            "NBCORE": str(self.cores),
            "TMPDIR": str(self.folder),
            "DIR": str(self.solver_folder or self.folder),
            "PROOFFILE": str(self.folder / PROOF_FILE) if self.proof else os.devnull,
        }


@dataclass(frozen=True, kw_only=True)
class Rules:
    name: str

    arguments: tuple[str, ...]
    """What follows a command that does not name the instance itself."""
    environment: Mapping[str, str]
    """Each variable that is set, with the placeholder that gives its value."""
    seeds: range

    grace: float
    """Seconds between SIGTERM and SIGKILL at a limit. With 0 there is only SIGKILL."""

    exit_codes: Mapping[int, Answer] | None = None
    """The answer that each exit code must go with; None if the code is not looked at."""
    malformed: Verdict = Verdict.UNKNOWN
    """The verdict on a model that is missing or badly written."""
    needs_line_end: bool = False
    allows_repeats: bool = True
    longest_line: int | None = None
    needs_proof: bool = False

    wrong_costs: str
    """What one wrong answer does to a solver, to follow its name in a sentence."""
    rankings: tuple[Ranking, ...]
    """The first is the main one."""

    @property
    def ranking(self) -> Ranking:
        return self.rankings[0]

    def seed(self, number: int) -> int:
        """`number` itself if these rules allow it as a seed, else one that they do."""
        return self.seeds[(number - self.seeds.start) % len(self.seeds)]

    def command_line(self, template: Sequence[str], call: Call) -> tuple[str, ...]:
        """The arguments to run. Each stays one argument, and no value is substituted again."""
        if not template:
            raise InputError("a solver's command is empty.", "Name a program to run.")
        if not any("BENCHNAME" in argument for argument in template):
            template = (*template, *self.arguments)
        values = call.placeholders()
        names = re.compile("|".join(sorted(values, key=len, reverse=True)))
        return tuple(
            argument if _is_path(argument) else names.sub(lambda name: values[name[0]], argument)
            for argument in template
        )

    def variables(self, call: Call) -> dict[str, str]:
        """The environment variables that these rules give a solver."""
        values = call.placeholders()
        return {name: values[placeholder] for name, placeholder in self.environment.items()}


def rule_sets() -> dict[str, Rules]:
    return defined_in("hacklab.tracks.rules", "RULES")


def rules_named(name: str) -> Rules:
    if rules := rule_sets().get(name.strip().lower()):
        return rules
    raise unknown_name("rule set", name, rule_sets())


def _is_path(argument: str) -> bool:
    """A file that exists is meant as it is, even if it lies in a folder called `WORKDIR`."""
    return argument.startswith("/") and os.access(argument, os.F_OK)
