"""Running the takt binary."""

import hashlib
import itertools
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from bench.cases import Case

SCRATCH = tempfile.TemporaryDirectory(prefix="takt-bench-")


@dataclass(frozen=True)
class Outcome:
    seconds: float
    proved: bool
    value: float | None
    bound: float | None = None
    megabytes: float = 0
    solving: float = 0  # seconds inside takt.Solve
    schedule: str = ""  # a digest

    def gap(self) -> float:
        if self.value is None or self.bound is None:
            return float("inf")
        return abs(self.value - self.bound) / (abs(self.value) or 1)

    def contradicts(self, optimum: float | None) -> bool:
        if optimum is None:
            return False
        too_low = self.value is not None and self.value < optimum
        return too_low or (self.bound is not None and self.bound > optimum)


def solve(case: Case, limit: float) -> Outcome:
    """Time the whole process. A quick solve is run five times, and counts with its median."""
    runs = [solve_once(case, limit)]
    if runs[0].seconds < 0.05:
        runs += [solve_once(case, limit) for _ in range(4)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def solve_once(case: Case, limit: float) -> Outcome:
    command = [os.environ["TAKT"], case.command, str(case.path), "--json", f"--time-limit={limit}", *case.args]
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        pid = os.posix_spawn(command[0], command, os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, output.fileno(), 1)])
        _, status, usage = os.wait4(pid, 0)
        seconds = time.perf_counter() - began
        if os.waitstatus_to_exitcode(status) not in (0, 4):
            raise RuntimeError(f"takt failed on {case}")
        output.seek(0)
        # Only the head is parsed: a child's peak memory is never reported below its parent's.
        head = re.split(rb'"(?:jobs|order|groups)": ', output.read(1 << 16))[0]
        result = json.loads(head + b'"rest": null}')
        output.seek(len(head))
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    value, bound = result.get("value", result.get("regret", 0)), result.get("bound", 0)
    proved = result.get("status", "optimal") == "optimal"  # A verdict alone is always exact.
    return Outcome(seconds, proved, value, bound, megabytes, result.get("seconds", seconds), digest)


def generated(settings: str, args: str = "", seeds: int = 5) -> list[Case]:
    """Return cases made by takt generate, with seeds from 1."""
    cases = []
    for seed in range(1, seeds + 1):
        path = Path(SCRATCH.name) / f"{'_'.join(settings.replace('-', ' ').split())}_{seed}.csv"
        subprocess.run([os.environ["TAKT"], "generate", *settings.split(), f"--seed={seed}", "-o", path], check=True)
        cases.append(Case(path, tuple(args.split()), command="uncertain" if "intervals" in settings else "solve"))
    return cases


def grid(settings: str, args: str, seeds: int, **values: list[float]) -> list[Case]:
    """Return generated cases for each combination of the values of some flags."""
    cases = []
    for combination in itertools.product(*values.values()):
        flags = "".join(f" --{name} {value}" for name, value in zip(values, combination, strict=True))
        cases += generated(settings + flags, args, seeds)
    return cases
