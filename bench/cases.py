"""Instances with known answers, from testdata/ or the folder that TAKT_DATA names."""

import csv
import os
import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path


@dataclass(frozen=True)
class Case:
    path: Path
    args: tuple[str, ...]
    value: float | None = None  # the optimum, if it is known
    command: str = "solve"

    def flag(self, name: str, default: str) -> str:
        return self.args[self.args.index(name) + 1] if name in self.args else default

    def plus(self, args: str) -> "Case":
        return replace(self, args=(*self.args, *args.split()))

    def __str__(self) -> str:
        return " ".join((self.path.name, *self.args))


@dataclass(frozen=True)
class Job:
    duration: int
    release: int
    due: int
    weight: int
    after: tuple[int, ...] = ()  # places in the list


def folder(name: str) -> Path | None:
    """Find a set, or say that it is missing."""
    for root in ("testdata", os.environ.get("TAKT_DATA")):
        if root and (Path(root) / name).is_dir():
            return Path(root) / name
    print(f"skipped {name}: set TAKT_DATA to a folder that holds it", file=sys.stderr)
    return None


def known(name: str, pattern: str = "") -> list[Case]:
    """Return the rows of a set's expected.csv that match a regular expression."""
    root = folder(name)
    if root is None:
        return []
    with open(root / "expected.csv", newline="") as file:
        rows = [row for row in csv.reader(file)][1:]
    return [
        Case(root / row[0], tuple(row[1].split()), float(row[2]) if row[2] else None)
        for row in rows
        if re.search(pattern, ",".join(row))
    ]


def intervals(pattern: str) -> list[Case]:
    """Return the files for takt uncertain. Their table has no column of flags."""
    return [Case(case.path, (), case.value, "uncertain") for case in known("intervals", pattern)]


def files(name: str, args: str, machines: list[int]) -> list[Case]:
    """Return each graph of a set without known values, on each number of machines."""
    root = folder(name)
    paths = sorted(path for path in root.iterdir() if path.suffix in (".stg", ".json")) if root else []
    return [Case(path, (*args.split(), "--machines", str(m))) for path in paths for m in machines]


def read_jobs(case: Case) -> list[Job]:
    if case.path.suffix == ".stg":
        lines = [line.split() for line in case.path.read_text().splitlines() if line.strip() and line[0] != "#"]
        return [Job(int(r[1]), 0, 0, 1, tuple(int(i) - 1 for i in r[3:] if i != "0")) for r in lines[2:-1]]
    if case.flag("--format", "") == "orlib":
        numbers = [int(word) for word in case.path.read_text().split()]
        n = len(numbers) // (3 * 125)
        own = numbers[3 * n * (int(case.flag("--instance", "1")) - 1) :]
        return [Job(own[j], 0, own[2 * n + j], own[n + j]) for j in range(n)]
    with open(case.path, newline="") as file:
        rows = list(csv.DictReader(file))
    places = {row["id"]: j for j, row in enumerate(rows)}
    return [
        Job(
            int(row["duration"]),
            int(row.get("release", 0)),
            int(row.get("due", 0)),
            int(row.get("weight", 1)),
            tuple(places[i] for i in row.get("after", "").split(";") if i),
        )
        for row in rows
    ]
