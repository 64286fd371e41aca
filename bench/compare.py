"""takt beside a peer, on the same instances, cores and time limit. Prints a Markdown table."""

import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass

from bench import cpsat, highs
from bench.cases import Case, known
from bench.process import Outcome, solve
from bench.sets import duration


@dataclass(frozen=True)
class Match:
    name: str
    cases: Callable[[], list[Case]]
    peer: Callable[[Case, float], Outcome]


MATCHES = [
    Match(
        "equal-preemptive, n = 50, p = 10: HiGHS on model Q",
        lambda: known("equal-preemptive", "^n50-p10-"),
        highs.on_residue_model,
    ),
    Match(
        "equal-tardiness, n = 100: HiGHS on the time-indexed model",
        lambda: known("equal-tardiness", "^n100-"),
        highs.on_time_indexed_model,
    ),
    Match("unit-graphs: CP-SAT", lambda: known("unit-graphs"), cpsat.makespan),
    Match("stg, every 12th row: CP-SAT", lambda: known("stg")[::12], cpsat.makespan),
    Match("stg, every third open row: CP-SAT", lambda: known("stg", "open")[::3], cpsat.makespan),
]


def mean_ratio(ratios: list[float]) -> str:
    if not ratios:
        return "none"
    mean = statistics.geometric_mean(ratios)
    return f"{mean:,.0f}" if mean >= 100 else f"{mean:.1f}"


def run(names: list[str], limit: float) -> bool:
    """Run the chosen matches, and return whether all proved values agree."""
    agree = True
    headings = "Match, takt proved, Peer proved, takt, Peer, Ratio, Least ratio, Where the peer proved, In Solve"
    print("| " + headings.replace(",", " |") + " |\n" + "|---" * 9 + "|")
    for match in MATCHES:
        if names and not any(name in match.name for name in names):
            continue
        pairs = []
        for case in match.cases():
            ours, theirs = solve(case, limit), match.peer(case, limit)
            pairs.append((ours, theirs))
            print(f"{case}: {duration(ours.seconds)} against {duration(theirs.seconds)}", file=sys.stderr)
            if ours.contradicts(case.value) or (theirs.proved and ours.contradicts(theirs.value)):
                agree = False
                print(f"WRONG: {case}: takt has {ours}, the peer {theirs}", file=sys.stderr)
            elif theirs.proved and not ours.proved:
                print(f"only the peer proves {case}", file=sys.stderr)
        if not pairs:
            continue
        ratios = [theirs.seconds / ours.seconds for ours, theirs in pairs]
        at_least = "" if all(theirs.proved for _, theirs in pairs) else "≥ "  # A time-out counts as the limit.
        cells = [
            match.name,
            *(f"{sum(pair[side].proved for pair in pairs)} of {len(pairs)}" for side in (0, 1)),
            duration(statistics.geometric_mean(ours.seconds for ours, _ in pairs)),
            at_least + duration(statistics.geometric_mean(theirs.seconds for _, theirs in pairs)),
            f"{at_least}{mean_ratio(ratios)}",
            f"{min(ratios):,.1f}",
            mean_ratio([theirs.seconds / ours.seconds for ours, theirs in pairs if theirs.proved]),
            mean_ratio([theirs.seconds / ours.solving for ours, theirs in pairs if theirs.proved]),
        ]
        print("| " + " | ".join(cells) + " |", flush=True)
    return agree
