"""How takt uses threads, time and memory. Each measure prints a Markdown table."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from bench.cases import Case, intervals, known
from bench.process import Outcome, generated, solve, solve_once
from bench.stress import COMPLETION, LATE, TARDINESS, Kind
from bench.table import Table, duration


def plain(objective: str, jobs: int, machines: int = 1, seeds: int = 1, arcs: int = 0) -> list[Case]:
    """Return lists with releases and unequal durations."""
    kind = Kind(f"{objective} {jobs} {machines} {arcs}", objective, jobs, machines, arcs=arcs)
    return [kind.case("plain", seed) for seed in range(1, seeds + 1)]


def preemptive(cases: list[Case]) -> list[Case]:
    return [case.plus("--preemptive") for case in cases]


LONG_SOLVES: dict[str, Callable[[], list[Case]]] = {
    "equal-preemptive, n = 400, rising": lambda: preemptive(
        generated("equal-preemptive -n 400 --variant rising", "", 3)
    ),
    "equal-tardiness, n = 1000": lambda: generated("equal-tardiness -n 1000", "", 3),
    "tardiness, n = 280": lambda: generated("tardiness -n 280", "", 3),
    "completion with releases, n = 120": lambda: plain(COMPLETION, 120, seeds=3),
    "preemptive completion, n = 60": lambda: preemptive(plain(COMPLETION, 60, seeds=3)),
    "3 machines, completion, n = 55": lambda: plain(COMPLETION, 55, 3, seeds=3),
    "stg, open": lambda: known("stg", "open"),
    "intervals, n = 40": lambda: intervals("^n40"),
}


def gains(ratios: list[float], ceilings: list[float]) -> list[str]:
    return [f"{x:.2f}" for x in (statistics.geometric_mean(ratios), min(ratios), statistics.geometric_mean(ceilings))]


def threads() -> bool:
    """time one thread and two, on solves that take over a second"""
    table = Table("Set", "Solves", "One thread", "Two", "Speed-up", "Least", "Two processes")
    same, ratios, ceilings = True, [], []
    for name, cases in LONG_SOLVES.items():
        pairs = []
        for case in cases():
            alone = case.plus("--threads 1")
            one = solve_once(alone, 20)
            if not one.proved or one.seconds < 1:
                continue
            two = solve_once(case.plus("--threads 2"), 20)
            pairs.append((one.seconds, two.seconds))
            with ThreadPoolExecutor(2) as pool:  # What the machine's second core gives at best.
                ceilings.append(sum(one.seconds / o.seconds for o in pool.map(solve_once, [alone] * 2, [60] * 2)))
            if two.proved and two.schedule != one.schedule:
                same = False
                print(f"WRONG: {case}: the schedule depends on the threads", file=sys.stderr)
        if pairs:
            ratios += (own := [one / two for one, two in pairs])
            times = (duration(statistics.geometric_mean(column)) for column in zip(*pairs, strict=True))
            table.add(name, str(len(pairs)), *times, *gains(own, ceilings[-len(own) :]))
    table.add("all", str(len(ratios)), "", "", *gains(ratios, ceilings))
    return same


# For each class, the smaller size and the instance of any size.
SIZES: dict[str, tuple[int, Callable[[int], list[Case]]]] = {
    "equal-preemptive, steady": (1000, lambda n: preemptive(generated(f"equal-preemptive -n {n}", "", 1))),
    "equal-tardiness": (200, lambda n: generated(f"equal-tardiness -n {n}", "", 1)),
    "tardiness": (50, lambda n: generated(f"tardiness -n {n}", "", 1)),
    "tardiness with releases": (50, lambda n: plain(TARDINESS, n)),
    "preemptive completion": (50, lambda n: preemptive(plain(COMPLETION, n))),
    "3 machines, completion": (40, lambda n: plain(COMPLETION, n, 3)),
    "lateness with releases": (10_000, lambda n: plain("max-lateness", n)),
    "task graph, 8 machines": (200, lambda n: generated(f"task-graph -n {n}", "--machines 8", 1)),
    "completion by Smith's rule": (100_000, lambda n: generated(f"tardiness -n {n}", f"--objective {COMPLETION}", 1)),
    "intervals": (20, lambda n: generated(f"intervals -n {n}", "", 1)),
}


def growth() -> bool:
    """time and memory at one size, and at ten times that"""

    def cells(outcome: Outcome) -> list[str]:
        spent = duration(outcome.seconds) if outcome.proved else f"gap {100 * outcome.gap():.2g}%"
        return [spent, f"{outcome.megabytes:.0f} MB"]

    table = Table("Class", "n", "Time", "Memory", "Time at 10n", "Memory at 10n")
    for name, (n, cases) in SIZES.items():
        table.add(name, f"{n:,}", *cells(solve(cases(n)[0], 20)), *cells(solve(cases(10 * n)[0], 20)))
    return True


UNFINISHED: dict[str, Callable[[], list[Case]]] = {
    "equal-preemptive, n = 2000, rising": lambda: preemptive(
        generated("equal-preemptive -n 2000 -p 1000 --variant rising", "", 1)
    ),
    "equal-tardiness, n = 3500": lambda: generated("equal-tardiness -n 3500 -p 1000", "", 1),
    "tardiness with releases, n = 200": lambda: plain(TARDINESS, 200),
    "tardiness with releases, n = 1000": lambda: plain(TARDINESS, 1000),
    "tardiness, n = 1500": lambda: generated("tardiness -n 1500", "", 1),
    "tardiness, n = 100,000": lambda: generated("tardiness -n 100000", "", 1),
    "late jobs with precedence, n = 500": lambda: plain(LATE, 500, arcs=1),
    "preemptive completion, n = 1000": lambda: preemptive(plain(COMPLETION, 1000)),
    "3 machines, completion, n = 150": lambda: plain(COMPLETION, 150, 3),
    "30 machines, makespan, n = 90, seconds": lambda: [
        Kind("pack", "makespan", 90, 30, releases=False).case("seconds", 1)
    ],
    "task graph, n = 4000": lambda: generated("task-graph -n 4000 -p 100", "--machines 8", 1),
    "task graph, n = 20,000": lambda: generated("task-graph -n 20000 -p 100", "--machines 8", 1),
    "intervals, n = 100": lambda: generated("intervals -n 100", "", 1),
}


def limits() -> bool:
    """how far unfinished solves overshoot their limits"""
    table = Table("Instance", "Over the time limit", "Peak at 64 MiB", "Peak at 256 MiB")
    for name, cases in UNFINISHED.items():
        case, over, peaks = cases()[0], [], []
        for limit in (0.5, 1, 2, 4):
            over.append(solve_once(case, limit).seconds - limit)
        for size in (64, 256):
            outcome = solve_once(case.plus(f"--memory-limit {size}MiB"), 5)
            over.append(outcome.seconds - 5)
            peaks.append(f"{100 * outcome.megabytes / 1.024 / size:.0f}%")
        table.add(name, duration(max(0, *over)), *peaks)
    return True


def start() -> bool:
    """the time to start, and to solve eight jobs"""
    table = Table("Command", "Median of 200", "Least")
    for args in ("--version", "solve examples/furnace.csv"):
        times = []
        for _ in range(200):
            began = time.perf_counter()
            subprocess.run([os.environ["TAKT"], *args.split()], stdout=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - began)
        table.add(f"`takt {args}`", duration(statistics.median(times)), duration(min(times)))
    return True


MEASURES = {measure.__name__: measure for measure in (threads, growth, limits, start)}
