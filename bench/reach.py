"""Random instances of each problem class, at about the size that takt still proves."""

import csv
import itertools
import random
from dataclasses import dataclass
from pathlib import Path

from bench.cases import Case
from bench.process import SCRATCH


@dataclass(frozen=True)
class Mix:
    name: str
    objective: str
    jobs: int
    machines: int = 1
    preemptive: bool = False
    longest: int = 100
    equal: bool = False
    arcs: float = 0  # for each job, on average
    deadlines: float = 0  # the share of jobs that have one

    def cases(self) -> list[Case]:
        """Return six instances: releases within 20% to 100% of the work, and 5% or 25% of it as slack."""
        args = f"--objective {self.objective} --machines {self.machines}" + " --preemptive" * self.preemptive
        cases = []
        for spread, slack in itertools.product((0.2, 0.6, 1), (0.05, 0.25)):
            path = Path(SCRATCH.name) / f"{self.name}, {spread}, {slack}.csv"
            with open(path, "w", newline="") as file:
                csv.writer(file).writerows(self.rows(spread, slack))
            cases.append(Case(path, tuple(args.split())))
        return cases

    def rows(self, spread: float, slack: float) -> list[list[int | str]]:
        rng = random.Random(f"{self.jobs} {spread} {slack}")
        durations = [self.longest if self.equal else rng.randint(1, self.longest) for _ in range(self.jobs)]
        work = sum(durations) / self.machines
        rows: list[list[int | str]] = [["id", "duration", "release", "due", "weight", "deadline", "after"]]
        for j, duration in enumerate(durations):
            release = rng.randint(0, int(spread * work))
            due = release + duration + rng.randint(0, int(slack * work))
            deadline = due + int(work / 5) if rng.random() < self.deadlines else ""
            after = sorted({str(rng.randrange(j)) for _ in range(2) if j and rng.random() < self.arcs / 2})
            rows.append([j, duration, release, due, rng.randint(1, 10), deadline, ";".join(after)])
        return rows


TARDINESS, LATE = "weighted-tardiness", "weighted-late"
MIXES = [
    Mix("tardiness, n = 100", TARDINESS, 100),
    Mix("completion, n = 100", "weighted-completion", 100),
    Mix("late jobs, n = 40", LATE, 40),
    Mix("tardiness with deadlines, n = 80", TARDINESS, 80, deadlines=0.2),
    Mix("tardiness with precedence, n = 50", TARDINESS, 50, arcs=0.5),
    Mix("tardiness in seconds, n = 40", TARDINESS, 40, longest=86400),
    Mix("preemptive tardiness, n = 30", TARDINESS, 30, preemptive=True),
    Mix("preemptive late jobs, n = 25", LATE, 25, preemptive=True),
    Mix("lateness with precedence, n = 1000", "max-lateness", 1000, arcs=0.3),
    Mix("3 machines, equal durations, tardiness, n = 300", TARDINESS, 300, machines=3, longest=3600, equal=True),
    Mix("3 machines, tardiness, n = 50", TARDINESS, 50, machines=3),
    Mix("3 machines, late jobs, n = 40", LATE, 40, machines=3),
    Mix("3 machines, tardiness in seconds, n = 25", TARDINESS, 25, machines=3, longest=86400),
    Mix("3 machines, tardiness with precedence, n = 25", TARDINESS, 25, machines=3, arcs=0.7),
    Mix("3 machines, lateness, n = 50", "max-lateness", 50, machines=3),
]
