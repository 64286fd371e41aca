"""Instances with known answers, from testdata/ or the folder that TAKT_DATA names."""

import csv
import os
import re
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Case:
    path: Path
    args: tuple[str, ...]
    value: float | None = None  # the optimum, if it is known

    def __str__(self) -> str:
        return " ".join((self.path.name, *self.args))


@dataclass(frozen=True)
class Job:
    duration: int
    release: int
    due: int
    weight: int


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


def read_jobs(case: Case) -> list[Job]:
    with open(case.path, newline="") as file:
        return [
            Job(int(row["duration"]), int(row.get("release", 0)), int(row.get("due", 0)), int(row.get("weight", 1)))
            for row in csv.DictReader(file)
        ]
