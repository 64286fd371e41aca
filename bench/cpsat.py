"""OR-Tools CP-SAT on all cores. Only the solver's own run is timed.

OR-Tools is imported late, so that it does not count towards takt's memory.
"""

import itertools
import os
import time
from typing import TYPE_CHECKING

from bench.cases import Case, read_jobs
from bench.formulations import INFINITY, Model
from bench.process import Outcome

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel


def run(model: "CpModel", limit: float, constant: int = 0) -> Outcome:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = os.cpu_count() or 1
    began = time.perf_counter()
    if solver.solve(model) != cp_model.OPTIMAL:
        return Outcome(limit, False, None)
    return Outcome(time.perf_counter() - began, True, constant + round(solver.objective_value))


def makespan(case: Case, limit: float) -> Outcome:
    """One interval for each job, and one cumulative constraint for the machines."""
    from ortools.sat.python import cp_model

    jobs, model = read_jobs(case), cp_model.CpModel()
    machines, work = int(case.flag("--machines", "1")), sum(job.duration for job in jobs)
    starts = [model.new_int_var(0, work - job.duration, "") for job in jobs]
    end = model.new_int_var(-(-work // machines), work, "")
    for start, job in zip(starts, jobs, strict=True):
        model.add(end >= start + job.duration)
        for i in job.after:
            model.add(start >= starts[i] + jobs[i].duration)
    intervals = [model.new_fixed_size_interval_var(s, job.duration, "") for s, job in zip(starts, jobs, strict=True)]
    model.add_cumulative(intervals, [1] * len(jobs), machines)
    model.minimize(end)
    return run(model, limit)


def tardiness(case: Case, limit: float) -> Outcome:
    """Intervals within a tight horizon. On one machine, a job that is no worse in any way goes first."""
    from ortools.sat.python import cp_model

    jobs, model = read_jobs(case), cp_model.CpModel()
    machines, work = int(case.flag("--machines", "1")), sum(job.duration for job in jobs)
    last_release = max(job.release for job in jobs)
    starts = [model.new_int_var(job.release, last_release + (work - job.duration) // machines, "") for job in jobs]
    late = [model.new_int_var(0, max(0, last_release + work - job.due), "") for job in jobs]
    for start, by, job in zip(starts, late, jobs, strict=True):
        model.add(by >= start + job.duration - job.due)
    intervals = [model.new_fixed_size_interval_var(s, job.duration, "") for s, job in zip(starts, jobs, strict=True)]
    if machines > 1:
        model.add_cumulative(intervals, [1] * len(jobs), machines)
    else:
        model.add_no_overlap(intervals)
        keys = [(job.duration, job.release, job.due, -job.weight) for job in jobs]
        for i, j in itertools.combinations(sorted(range(len(jobs)), key=keys.__getitem__), 2):
            swappable = last_release == 0 or jobs[i].duration == jobs[j].duration
            if swappable and all(a <= b for a, b in zip(keys[i], keys[j], strict=True)):
                model.add(starts[j] >= starts[i] + jobs[i].duration)
    model.minimize(sum(job.weight * by for job, by in zip(jobs, late, strict=True)))
    return run(model, limit)


def solve(linear: Model, limit: float) -> Outcome:
    """Solve one of the papers' models, with every variable Boolean."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in linear.costs]
    for low, high, terms in linear.rows:
        total = cp_model.LinearExpr.weighted_sum([chosen[v] for v in terms], list(terms.values()))
        model.add_linear_constraint(
            total, -len(terms) if low == -INFINITY else int(low), len(terms) if high == INFINITY else int(high)
        )
    model.minimize(cp_model.LinearExpr.weighted_sum(chosen, [int(cost) for cost in linear.costs]))
    return run(model, limit, linear.constant)
