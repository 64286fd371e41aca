"""The experiments on the papers' linear programs, with the highs on PATH. Each prints a Markdown table."""

import itertools
import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass, field

from bench.cases import Case, known
from bench.process import generated, solve_once
from bench.table import duration

SIZES = range(10, 201, 10)
DURATIONS = (3, 4, 10, 15, 20)
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Relaxation:
    value: float
    integral: bool
    cuts: int
    bound: float  # what takt concludes from it
    seconds: float
    finished: bool  # false if the time limit ended a loop of cuts


def relax(case: Case, method: str, limit: float) -> Relaxation | None:
    """Return the last LP that was solved to the end, if any was."""
    command = [os.environ["TAKT"], "solve", str(case.path), *case.args, "--json", f"--time-limit={limit:.3f}"]
    began = time.perf_counter()
    output = subprocess.check_output([*command, f"--method={method}", "--relax", "--solver=highs"])
    seconds, result = time.perf_counter() - began, json.loads(output)
    if "relaxation" not in result:
        return None
    lp = result["relaxation"]
    return Relaxation(lp["value"], lp["integral"], lp["cuts"], result["bound"], seconds, seconds < 0.8 * limit)


@dataclass
class Row:
    """All instances with one number of jobs."""

    takt: list[float] = field(default_factory=list)  # seconds
    proved: int = 0
    lps: list[Relaxation] = field(default_factory=list)
    tight: int = 0


def integrality(seconds: float) -> bool:
    """Solve the whole grid with takt, and the LP over Q on as much as the seconds allow, smallest first.

    Return whether all values agree: no LP value is above takt's value, and no integral one is below its bound.
    """
    agree, rows = True, {n: Row() for n in SIZES}
    for n, p in sorted(itertools.product(SIZES, DURATIONS), key=lambda cell: cell[0] ** 2 * cell[1]):
        row = rows[n]
        for case in generated(f"equal-preemptive -n {n} -p {p}", "--preemptive", 10):
            outcome = solve_once(case, 60)
            row.takt.append(outcome.seconds)
            row.proved += outcome.proved
            if seconds < 0.01 or outcome.value is None or outcome.bound is None:
                continue
            lp = relax(case, "mip", seconds)
            seconds = seconds - lp.seconds if lp else 0
            if lp is None:
                continue
            row.lps.append(lp)
            row.tight += abs(lp.value - outcome.value) < TOLERANCE
            if lp.value > outcome.value + TOLERANCE or (lp.integral and lp.value < outcome.bound - TOLERANCE):
                agree = False
                print(f"WRONG: {case}: {lp}, but takt gives {outcome}", file=sys.stderr)
            elif lp.value < outcome.value - TOLERANCE:
                print(f"gap: {case}: LP {lp.value}, takt {outcome.value}", file=sys.stderr)
    print("| n | takt proved | takt, median and worst | LPs solved | Integral point | LP = optimum ", end="")
    print("| LP, median and worst |\n" + "|---" * 7 + "|")
    for n, row in rows.items():
        cells = [n, f"{row.proved} of {len(row.takt)}", spread(row.takt), len(row.lps)]
        cells += [sum(lp.integral for lp in row.lps), row.tight, spread([lp.seconds for lp in row.lps])]
        print("| " + " | ".join(map(str, cells)) + " |")
    return agree


def spread(times: list[float]) -> str:
    return f"{duration(statistics.median(times))}, {duration(max(times))}" if times else "-"


def cuts(limit: float) -> bool:
    """Bound each unit graph with and without cuts, with the limit for each. Return whether all bounds are true."""
    agree = True
    print("| Graph | Optimum | LP | LP with cuts | Cuts | Bound | Bound with cuts | Time | Time with cuts |")
    print("|---" * 9 + "|")
    for case in known("unit-graphs"):
        best = solve_once(case, limit)
        optimum = case.value or (best.value if best.proved else None)
        plain, cut = pair = [relax(case, method, limit) for method in ("mip", "cuts")]
        most = optimum or best.value or float("inf")
        if any(lp and max(lp.value, lp.bound) > most + TOLERANCE for lp in pair):
            agree = False
            print(f"WRONG: {case}: {plain} and {cut}, but a schedule has the value {most}", file=sys.stderr)
        cells = [case.path.stem, f"{optimum:g}" if optimum else f"{best.bound} to {best.value}"]
        cells += [f"{lp.value:.3f}" if lp else "-" for lp in pair]
        cells.append(str(cut.cuts) if cut else "-")
        cells += [f"{lp.bound:g}" if lp else "-" for lp in pair]
        cells += [duration(lp.seconds) if lp and lp.finished else "limit" for lp in pair]
        print("| " + " | ".join(cells) + " |", flush=True)
    return agree
