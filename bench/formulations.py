"""The papers' models for the peers, written apart from takt's own."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from bench.cases import Case, Job, read_jobs
from bench.process import Outcome

INFINITY = float("inf")


@dataclass
class Model:
    """A minimisation over variables between 0 and 1."""

    constant: int = 0
    costs: list[float] = field(default_factory=list)
    integer: list[bool] = field(default_factory=list)
    rows: list[tuple[float, float, dict[int, int]]] = field(default_factory=list)

    def variable(self, cost: float, integer: bool = True) -> int:
        self.costs.append(cost)
        self.integer.append(integer)
        return len(self.costs) - 1


Solver = Callable[[Model, float], Outcome]


def busy_blocks(jobs: list[Job]) -> list[list[Job]]:
    blocks: list[list[Job]] = []
    free = 0
    for job in sorted(jobs, key=lambda job: job.release):
        if job.release >= free:
            blocks.append([])
        blocks[-1].append(job)
        free = max(free, job.release) + job.duration
    return blocks


def residue_model(block: list[Job]) -> Model:
    """Model Q of Simanchev and Urazova for one busy block. Unit k runs from time k to k + 1."""
    p, start = block[0].duration, block[0].release
    end = start + p * len(block)
    model = Model(constant=sum(job.weight * job.release for job in block))
    runners: dict[int, dict[int, int]] = defaultdict(dict)
    for job in block:
        units = range(job.release, end)
        runs = {k: model.variable(0) for k in units}
        unfinished = {k: model.variable(job.weight, integer=False) for k in units}
        for k in units:
            runners[k][runs[k]] = 1
            from_here = {runs[later]: 1 for later in range(k, end, p)}
            model.rows.append((-INFINITY, 0, from_here | {unfinished[k]: -1}))
            if k < job.release + p:
                model.rows.append((1, 1, from_here))
            if k > job.release:
                model.rows.append((0, INFINITY, {unfinished[k - 1]: 1, unfinished[k]: -1}))
    model.rows += [(1, 1, terms) for terms in runners.values()]
    return model


def on_residue_model(solve: Solver, case: Case, limit: float) -> Outcome:
    seconds = value = 0.0
    for block in busy_blocks(read_jobs(case)):
        outcome = solve(residue_model(block), max(limit - seconds, 0.01))
        if outcome.value is None:
            return Outcome(limit, False, None)
        seconds, value = seconds + outcome.seconds, value + outcome.value
    return Outcome(seconds, True, value)


def on_time_indexed_model(solve: Solver, case: Case, limit: float) -> Outcome:
    """One variable for each job and start r + kp. A variable for each start keeps the matrix sparse."""
    jobs = read_jobs(case)
    p, last_release = jobs[0].duration, max(job.release for job in jobs)
    free = 0
    for release in sorted(job.release for job in jobs):  # No active schedule ends after this.
        free = max(free, release)
        free = max(free, min(free + p - 1, last_release)) + p
    starts = sorted({t for job in jobs for t in range(job.release, free - p + 1, p)})
    model = Model()
    used = {t: model.variable(0, integer=False) for t in starts}
    starting = {t: {used[t]: -1} for t in starts}
    for job in jobs:
        own = {t: model.variable(job.weight * max(0, t + p - job.due)) for t in starts if t >= job.release}
        model.rows.append((1, 1, dict.fromkeys(own.values(), 1)))
        for t, variable in own.items():
            starting[t][variable] = 1
    for t in starts:
        model.rows.append((0, 0, starting[t]))
        model.rows.append((-INFINITY, 1, {used[s]: 1 for s in starts if t - p < s <= t}))
    return solve(model, limit)
