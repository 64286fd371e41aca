"""PyJobShop, as its manual would have a user write it. The time is that of its solver alone."""

import os

from bench.cases import Case, read_jobs
from bench.process import Outcome


def solve(case: Case, limit: float) -> Outcome:
    # Imported late, so that it does not count towards takt's memory.
    import pyjobshop  # type: ignore[import-untyped]

    jobs, model, machines = read_jobs(case), pyjobshop.Model(), int(case.flag("--machines", "1"))
    makespan, tasks = case.flag("--objective", "") == "makespan", []
    resource = model.add_machine() if machines == 1 else model.add_renewable(machines)
    for job in jobs:
        tasks.append(model.add_task(None if makespan else model.add_job(job.weight, job.release, due_date=job.due)))
        model.add_mode(tasks[-1], resource, job.duration, int(machines > 1))
    for task, job in zip(tasks, jobs, strict=True):
        for i in job.after:
            model.add_end_before_start(tasks[i], task)
    model.set_objective(weight_makespan=int(makespan), weight_total_tardiness=int(not makespan))
    result = model.solve(time_limit=limit, display=False, num_workers=os.cpu_count())
    if result.status != pyjobshop.SolveStatus.OPTIMAL:
        return Outcome(limit, False, None)
    return Outcome(result.runtime, True, round(result.objective))
