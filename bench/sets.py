"""takt alone, on groups of instances. Prints a Markdown table."""

import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace

from bench.cases import Case, files, intervals, known
from bench.process import generated, grid, solve
from bench.reach import MIXES
from bench.table import Table, duration


@dataclass(frozen=True)
class Group:
    name: str
    cases: Callable[[], list[Case]]
    limit: float = float("inf")  # seconds, if the group has a limit of its own


def worst(size: str, objective: str, seeds: int) -> list[Case]:
    return [
        replace(case, command="worst")
        for variant in ("paper", "tight")
        for case in generated(f"equal-tardiness {size} --variant {variant}", f"--objective {objective}", seeds)
    ]


GROUPS = [
    Group("papers", lambda: known("papers", "weighted")),
    Group("equal-preemptive, n ≤ 100", lambda: known("equal-preemptive", "^n(20|50|100)-")),
    Group("equal-preemptive, n = 200, steady and overload", lambda: known("equal-preemptive", "^n200-.*(steady|over)")),
    Group("equal-preemptive, n = 200, rising", lambda: known("equal-preemptive", "^n200-.*rising")),
    Group("equal-preemptive, n = 1000", lambda: known("equal-preemptive", "^n1000-")),
    Group(
        "equal-preemptive, n = 5000, steady (generated)",
        lambda: generated("equal-preemptive -n 5000", "--preemptive", 1),
    ),
    Group(
        "equal-preemptive, n = 200, steady, p = 86,400 (generated)",
        lambda: generated("equal-preemptive -n 200 -p 86400", "--preemptive"),
    ),
    Group("equal-tardiness, n ≤ 100", lambda: known("equal-tardiness", "^n(20|50|100)-")),
    Group("equal-tardiness, n = 200", lambda: known("equal-tardiness", "^n200-")),
    Group("equal-tardiness, n = 500", lambda: known("equal-tardiness", "^n500-")),
    Group(
        "equal-tardiness, n = 200, paper, p = 86,400 (generated)",
        lambda: generated("equal-tardiness -n 200 -p 86400"),
    ),
    Group("orlib wt40", lambda: known("orlib", "^wt40")),
    Group("orlib wt50", lambda: known("orlib", "^wt50")),
    Group("orlib wt100", lambda: known("orlib", "^wt100")),
    Group("release-tardiness", lambda: known("release-tardiness")),
    Group("parallel-tardiness", lambda: known("parallel-tardiness")),
    Group(
        "preemptive completion, n = 50 (generated)",
        lambda: grid("release-tardiness -n 50", "--objective weighted-completion --preemptive", 5, spread=[0.5, 1]),
    ),
    Group(
        "1,000 jobs, tardiness, 10 s (generated)",
        lambda: grid("tardiness -n 1000", "", 1, tardy=[0.4, 0.6, 0.8], spread=[0.2, 0.6]),
        limit=10,
    ),
    Group(
        "1,000 jobs, tardiness with releases, 10 s (generated)",
        lambda: grid("release-tardiness -n 1000", "", 1, spread=[0.25, 0.5], slack=[0.05, 0.25, 0.5]),
        limit=10,
    ),
    Group(
        "100,000 jobs, tardiness, 10 s (generated)",
        lambda: generated("tardiness -n 100000", "", 1) + generated("release-tardiness -n 100000", "", 1),
        limit=10,
    ),
    Group(
        "a million jobs, classical rules (generated)",
        lambda: (
            grid("tardiness -n 1000000", "--objective weighted-completion", 1)
            + grid("tardiness -n 1000000", "--objective max-lateness", 1)
            + grid("release-tardiness -n 1000000", "--objective max-lateness --preemptive", 1)
        ),
    ),
    Group("unit-graphs, n ≤ 100", lambda: known("unit-graphs", "^n(20|50|100)-")),
    Group("unit-graphs, n = 200", lambda: known("unit-graphs", "^n200-")),
    Group("stg, with a known value", lambda: known("stg", "STG$")),
    Group("stg, open", lambda: known("stg", "open")),
    Group("real-graphs, 10 s", lambda: files("real-graphs", "--objective makespan", [2, 4, 8, 16]), limit=10),
    Group(
        "task graph of 100,000 jobs and a million arcs, 4 s (generated)",
        lambda: generated("task-graph -n 100000 -p 100", "--machines 8", 1),
        limit=4,
    ),
    Group("intervals, n ≤ 20", lambda: intervals("^(?!n40|n100)")),
    Group("intervals, n = 40", lambda: intervals("^n40")),
    Group("intervals, n = 100, 10 s", lambda: intervals("^n100"), limit=10),
    Group(
        "intervals, a million jobs, --verdict (generated)", lambda: generated("intervals -n 1000000", "--verdict", 1)
    ),
    Group("intervals, a million jobs (generated)", lambda: generated("intervals -n 1000000", "", 1)),
    Group("worst, late jobs, n = 30 (generated)", lambda: worst("-n 30", "late", 10)),
    Group("worst, late jobs, n = 200 (generated)", lambda: worst("-n 200", "late", 3), limit=10),
    Group("worst, makespan, a million jobs (generated)", lambda: worst("-n 1000000", "makespan", 1)[:1]),
    *(Group(f"reach: {mix.name}", mix.cases, limit=10) for mix in MIXES),
]


def run(names: list[str], limit: float) -> bool:
    """Run the chosen groups, and return whether all values agree with the known ones."""
    agree = True
    table = Table("Set", "Proved", "Median", "Mean", "Worst", "In Solve, median", "Gap, median and worst", "Memory")
    for group in GROUPS:
        if names and not any(name in group.name for name in names):
            continue
        outcomes = []
        for case in group.cases():
            outcome = solve(case, min(limit, group.limit))
            outcomes.append(outcome)
            if outcome.contradicts(case.value):
                agree = False
                print(f"WRONG: {case}: {outcome}, but the optimum is {case.value}", file=sys.stderr)
            elif not outcome.proved:
                print(f"open: {case}: {outcome.bound} to {outcome.value}", file=sys.stderr)
        if not outcomes:
            continue
        times, gaps = [o.seconds for o in outcomes], [o.gap() for o in outcomes]
        cells = [
            group.name,
            f"{sum(o.proved for o in outcomes)} of {len(outcomes)}",
            *(duration(pick(times)) for pick in (statistics.median, statistics.fmean, max)),
            duration(statistics.median(o.solving for o in outcomes)),
            f"{100 * statistics.median(gaps):.2g}%, {100 * max(gaps):.2g}%" if max(gaps) else "0",
            f"{max(o.megabytes for o in outcomes):.0f} MB",
        ]
        table.add(*cells)
    return agree
