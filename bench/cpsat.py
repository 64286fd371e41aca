"""OR-Tools CP-SAT on all cores. Only the solver's own run is timed."""

import os
import time

from bench.cases import Case, read_jobs
from bench.process import Outcome


def makespan(case: Case, limit: float) -> Outcome:
    """One interval for each job, and one cumulative constraint for the machines."""
    from ortools.sat.python import cp_model  # Imported late, so that it does not count towards takt's memory.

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
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = os.cpu_count() or 1
    began = time.perf_counter()
    status = solver.solve(model)
    if status != cp_model.OPTIMAL:
        return Outcome(limit, False, None)
    return Outcome(time.perf_counter() - began, True, solver.objective_value)
