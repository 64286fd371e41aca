"""Each problem class on instances that are hard in one way. Prints a Markdown table."""

import csv
import random
import sys
from dataclasses import dataclass
from pathlib import Path

from bench.cases import Case
from bench.process import SCRATCH, solve
from bench.table import Table, duration

TWISTS = ("plain", "heavy ties", "huge weights", "bursts", "seconds")


@dataclass(frozen=True)
class Kind:
    name: str
    objective: str
    jobs: int
    machines: int = 1
    preemptive: bool = False
    equal: bool = False
    releases: bool = True
    arcs: int = 0  # for each job, at most

    def case(self, twist: str, seed: int) -> Case:
        path = Path(SCRATCH.name) / f"{self.name}, {twist}, {seed}.csv"
        with open(path, "w", newline="") as file:
            csv.writer(file).writerows(self.rows(twist, random.Random(f"{self.name} {twist} {seed}")))
        args = f"--objective {self.objective} --machines {self.machines}" + " --preemptive" * self.preemptive
        return Case(path, tuple(args.split()))

    def rows(self, twist: str, rng: random.Random) -> list[list[int | str]]:
        ties, unit = twist == "heavy ties", 3600 if twist == "seconds" else 1
        durations = [
            10 * unit if self.equal else rng.choice((10, 20, 30)) if ties else rng.randint(unit, 100 * unit)
            for _ in range(self.jobs)
        ]
        work = sum(durations) // self.machines
        spread, slack = (work * 7 // 10, work // 4) if self.releases else (0, work * 7 // 10)
        bursts = [rng.randint(0, spread) for _ in range(4)]
        rows: list[list[int | str]] = [["duration", "release", "due", "weight", "after"]]
        for j, length in enumerate(durations):
            release = rng.choice(bursts) if ties or twist == "bursts" else rng.randint(0, spread)
            if twist == "bursts":
                release += rng.randint(0, 3)
            due = release + length + (rng.choice((work // 10, work // 4)) if ties else rng.randint(0, slack))
            weight = rng.randint(1, 2) if ties else 10 ** rng.randint(0, 9) if "huge" in twist else rng.randint(1, 10)
            after = {rng.randint(1, j) for _ in range(self.arcs) if j and rng.random() < 0.5}
            rows.append([length, release, due, weight, ";".join(map(str, sorted(after)))])
        return rows


COMPLETION, TARDINESS, LATE = "weighted-completion", "weighted-tardiness", "weighted-late"
KINDS = [
    Kind("equal durations, preemptive, n = 200", COMPLETION, 200, preemptive=True, equal=True),
    Kind("equal durations, tardiness, n = 200", TARDINESS, 200, equal=True),
    Kind("equal durations, late jobs, n = 100", LATE, 100, equal=True),
    Kind("tardiness without releases, n = 100", TARDINESS, 100, releases=False),
    Kind("tardiness, n = 60", TARDINESS, 60),
    Kind("completion, n = 60", COMPLETION, 60),
    Kind("late jobs, n = 60", LATE, 60),
    Kind("tardiness with precedence, n = 40", TARDINESS, 40, arcs=1),
    Kind("preemptive completion, n = 40", COMPLETION, 40, preemptive=True),
    Kind("lateness, n = 1000", "max-lateness", 1000),
    Kind("3 machines, tardiness without releases, n = 40", TARDINESS, 40, machines=3, releases=False),
    Kind("3 machines, completion, n = 40", COMPLETION, 40, machines=3),
    Kind("3 machines, lateness, n = 50", "max-lateness", 50, machines=3),
    Kind("4 machines, task graph, n = 60", "makespan", 60, machines=4, releases=False, arcs=3),
    Kind("8 machines, makespan, n = 40", "makespan", 40, machines=8, releases=False),
]


def run(names: list[str], limit: float, seeds: range) -> None:
    """Show, for each class and twist, how many instances are proved and the longest time."""
    table = Table("Class", *(twist.capitalize() for twist in TWISTS))
    for kind in KINDS:
        if names and not any(name in kind.name for name in names):
            continue
        cells = []
        for twist in TWISTS:
            cases = [kind.case(twist, seed) for seed in seeds]
            outcomes = [solve(case, limit) for case in cases]
            for case, outcome in zip(cases, outcomes, strict=True):
                if not outcome.proved:
                    print(f"open: {case}: {outcome.bound} to {outcome.value}", file=sys.stderr)
            if unproved := [o.gap() for o in outcomes if not o.proved]:
                cells.append(f"**{len(unproved)} open**, {100 * max(unproved):.2g}%")
            else:
                cells.append(duration(max(o.seconds for o in outcomes)))
        table.add(kind.name, *cells)
