"""takt beside its peers, on the same instances, cores and time limit. Prints a Markdown table."""

import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench import cpsat, formulations, highs, jobshop, plot
from bench.cases import Case, known
from bench.process import Outcome, solve
from bench.table import Table, duration

Peer = Callable[[Case, float], Outcome]


@dataclass(frozen=True)
class Match:
    name: str
    cases: Callable[[], list[Case]]
    quick: int  # how many of the cases a quick run takes, evenly spaced
    peers: dict[str, Peer]


TARDINESS: dict[str, Peer] = {"CP-SAT": cpsat.tardiness, "PyJobShop": jobshop.solve}
GRAPHS: dict[str, Peer] = {"CP-SAT": cpsat.makespan, "PyJobShop": jobshop.solve}
MATCHES = [
    Match(
        "equal-preemptive, n = 50, p = 10",
        lambda: known("equal-preemptive", "^n50-p10-"),
        3,
        {
            "HiGHS, model Q": partial(formulations.on_residue_model, highs.solve),
            "CP-SAT, model Q": partial(formulations.on_residue_model, cpsat.solve),
        },
    ),
    Match(
        "equal-tardiness, n = 100",
        lambda: known("equal-tardiness", "^n100-"),
        3,
        {
            "HiGHS, time-indexed": partial(formulations.on_time_indexed_model, highs.solve),
            **TARDINESS,
            "CP-SAT, time-indexed": partial(formulations.on_time_indexed_model, cpsat.solve),
        },
    ),
    Match(
        "one machine, n = 50 and 100",
        lambda: known("orlib", "^wt(50|100)")[::6] + known("release-tardiness", "^n(50|100)-"),
        7,
        TARDINESS,
    ),
    Match("parallel-tardiness", lambda: known("parallel-tardiness"), 5, TARDINESS),
    Match(
        "unit-graphs, n ≥ 50",
        lambda: known("unit-graphs", "^n(50|100|200)-"),
        6,
        {**GRAPHS, "HiGHS, unit steps": highs.on_unit_steps},
    ),
    Match("stg", lambda: known("stg")[::7], 20, GRAPHS),
]


def mean_ratio(ratios: list[float]) -> str:
    if not ratios:
        return "-"
    mean = statistics.geometric_mean(ratios)
    return f"{mean:,.0f}" if mean >= 100 else f"{mean:.1f}"


def row(match: str, peer: str, ours: list[Outcome], theirs: list[Outcome]) -> list[str]:
    pairs = list(zip(ours, theirs, strict=True))
    at_least = "" if all(b.proved for b in theirs) else "≥ "  # A time-out counts as the limit.
    cells = [
        match,
        peer,
        f"{sum(b.proved for b in theirs)} of {len(theirs)}",
        at_least + duration(statistics.geometric_mean(b.seconds for b in theirs)),
    ]
    if peer == "takt":
        cells += ["", "", ""]
    else:
        cells += [
            at_least + mean_ratio([b.seconds / a.seconds for a, b in pairs]),
            at_least + mean_ratio([b.seconds / a.solving for a, b in pairs]),
            str(sum(b.proved and b.seconds < a.seconds for a, b in pairs)),
        ]
    return cells


def play(match: Match, limit: float, quick: bool) -> tuple[dict[str, list[Outcome]], bool]:
    """Return each solver's outcomes, and whether all proved values agree."""
    cases, agree = match.cases(), True
    if quick and len(cases) > match.quick:
        cases = [cases[(2 * k + 1) * len(cases) // (2 * match.quick)] for k in range(match.quick)]
    outcomes: dict[str, list[Outcome]] = {name: [] for name in ("takt", *match.peers)}
    for case in cases:
        outcomes["takt"].append(ours := solve(case, limit))
        if ours.contradicts(case.value):
            agree = False
            print(f"WRONG: {case}: takt has {ours}, but the optimum is {case.value}", file=sys.stderr)
        for name, peer in match.peers.items():
            outcomes[name].append(theirs := peer(case, limit))
            if theirs.proved and ours.contradicts(theirs.value):
                agree = False
                print(f"WRONG: {case}: takt has {ours}, {name} has {theirs}", file=sys.stderr)
            elif theirs.proved and (theirs.seconds < ours.seconds or not ours.proved):
                print(f"lost: {case}: {duration(ours.seconds)}; {name} {duration(theirs.seconds)}", file=sys.stderr)
    return outcomes, agree


def run(names: list[str], limit: float, quick: bool, picture: Path | None) -> bool:
    """Run the chosen matches, and return whether all proved values agree."""
    table = Table("Set", "Solver", "Proved", "Time", "Ratio", "Ratio in Solve", "takt loses")
    agree, played = True, {}
    for match in MATCHES:
        if names and not any(name in match.name for name in names):
            continue
        outcomes, same = play(match, limit, quick)
        agree = agree and same
        if not outcomes["takt"]:
            continue
        played[match.name] = outcomes
        best = [
            min(each, key=lambda o: (not o.proved, o.seconds))
            for each in zip(*(outcomes[name] for name in match.peers), strict=True)
        ]
        for name, theirs in (*outcomes.items(), ("best peer", best)):
            table.add(*row(match.name if name == "takt" else "", name, outcomes["takt"], theirs))
    if picture and played:
        plot.draw(picture, played, limit)
    return agree
