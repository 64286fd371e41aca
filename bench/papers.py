"""The table of the weighted tardiness paper: its branch and bound, with and without Property 1."""

import csv
import json
import os
import subprocess

from bench.cases import Case, known


def nodes(case: Case, method: str, limit: float) -> int | None:
    """Return the number of nodes, or None unless the method proves the known value."""
    command = [os.environ["TAKT"], "solve", str(case.path), "--json", f"--method={method}", f"--time-limit={limit}"]
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return sum(result["nodes"]) if result["status"] == "optimal" and result["value"] == case.value else None


def table(limit: float) -> bool:
    """Print our counts beside the printed ones, and return whether all 30 values were proved."""
    cases = {case.path.name: case for case in known("papers")}
    with open("testdata/papers/printed-nodes.csv", newline="") as file:
        printed = list(csv.reader(file))[1:]
    print("| Row | Value | Printed | With Property 1 | takt | With Property 1 |\n" + "|---" * 6 + "|")
    rows = []
    for row, (name, *counts) in enumerate(printed, 1):
        ours = [nodes(cases[name], method, limit) for method in ("branch-and-bound-plain", "branch-and-bound")]
        rows.append([*map(int, counts), *(count or 0 for count in ours)])
        print(f"| {row} | {cases[name].value:.0f} | " + " | ".join(f"{count:,}" for count in rows[-1]) + " |")
    print("| All | | " + " | ".join(f"{sum(column):,}" for column in zip(*rows, strict=True)) + " |")
    return all(all(row) for row in rows)
