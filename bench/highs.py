"""HiGHS on all cores. Only the solver's own run is timed.

HiGHS is imported late, so that it does not count towards takt's memory.
"""

import os
import subprocess
import time
from pathlib import Path
from typing import TYPE_CHECKING

from bench.cases import Case
from bench.formulations import Model
from bench.process import SCRATCH, Outcome

if TYPE_CHECKING:
    from highspy import Highs


def new_solver(limit: float) -> "Highs":
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", limit)
    solver.setOptionValue("threads", os.cpu_count() or 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", 0.99)  # All optima are integers.
    return solver


def run(solver: "Highs", limit: float, constant: int = 0) -> Outcome:
    import highspy

    began = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - began
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return Outcome(limit, False, None)
    return Outcome(seconds, True, constant + round(solver.getObjectiveValue()))


def solve(model: Model, limit: float) -> Outcome:
    import numpy

    solver = new_solver(limit)
    count = len(model.costs)
    solver.addVars(count, numpy.zeros(count), numpy.ones(count))
    everything = numpy.arange(count, dtype=numpy.int32)
    solver.changeColsCost(count, everything, numpy.array(model.costs, dtype=float))
    solver.changeColsIntegrality(count, everything, numpy.array(model.integer, dtype=numpy.uint8))
    for low, high, terms in model.rows:
        columns = numpy.array(list(terms), dtype=numpy.int32)
        solver.addRow(low, high, len(terms), columns, numpy.array(list(terms.values()), dtype=float))
    return run(solver, limit, model.constant)


def on_unit_steps(case: Case, limit: float) -> Outcome:
    """Solve the model M_d, as takt model writes it."""
    path = Path(SCRATCH.name) / "unit-steps.mps"
    command = [os.environ["TAKT"], "model", str(case.path), *case.args, "--formulation=unit-steps", "-o", str(path)]
    subprocess.run(command, check=True, capture_output=True)
    solver = new_solver(limit)
    solver.readModel(str(path))
    return run(solver, limit)
