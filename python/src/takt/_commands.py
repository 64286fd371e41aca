"""One function for each command. Keyword arguments are the command's flags, and None leaves a flag out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, Literal, TypeAlias
from zoneinfo import ZoneInfo

from . import _encode, _process, _results
from ._errors import UsageError
from ._results import Result, UncertainResult

if TYPE_CHECKING:
    import pandas

_Jobs: TypeAlias = "Iterable[Mapping[str, Any]] | str | os.PathLike[str] | pandas.DataFrame"


def solve(
    jobs: _Jobs,
    *,
    objective: str | None = None,
    machines: int | None = None,
    preemptive: bool | None = None,
    method: str | None = None,
    gap: float | str | None = None,
    time_limit: float | str | timedelta | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    format: str | None = None,
    instance: int | None = None,
    jobs_per_instance: int | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    unit: str | None = None,
    origin: str | date | None = None,
    timezone: str | ZoneInfo | None = None,
) -> Result:
    """Finds the best schedule for a list of dicts, a job file or a DataFrame.

    A job needs a duration, and may have an id, release, due, deadline, weight and after.

    objective is weighted-completion, weighted-tardiness, weighted-late, makespan or max-lateness; by default it
    follows from the columns. time_limit is 60 seconds by default, and 0 means none. gap is like 0.01 or "1%", and
    memory_limit is bytes or like "2GiB". The arguments from format on say how to read the jobs, as in
    columns={"due": "Ship by"}.

    If there is no schedule, the result's status says so. Bad jobs raise InputError, and bad arguments UsageError.
    Ctrl-C stops the solver and raises KeyboardInterrupt.
    """
    if isinstance(machines, str):  # A range would give several results.
        raise UsageError(f"machines is {machines!r}; give one whole number")
    flags = _encode.flags(
        objective=objective,
        machines=machines,
        preemptive=preemptive,
        method=method,
        gap=gap,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        format=_format(jobs, format),
        instance=instance,
        jobs=jobs_per_instance,
        columns=columns,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        unit=unit,
        origin=origin,
        timezone=timezone,
    )
    return _results.result(_process.run("solve", jobs, flags))


def uncertain(
    jobs: _Jobs,
    *,
    order: Iterable[str | int] | None = None,
    done: Iterable[str | int] | None = None,
    list: int | None = None,
    time_limit: float | str | timedelta | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    format: str | None = None,
    instance: int | None = None,
    jobs_per_instance: int | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    unit: str | None = None,
    origin: str | date | None = None,
    timezone: str | ZoneInfo | None = None,
) -> UncertainResult:
    """Finds the order with the least worst-case regret, for jobs with a min_duration and a max_duration.

    order is an order of your own to judge, done names finished jobs to leave out, and list asks for that many of
    the orders that may be optimal. All else is as for solve.
    """
    flags = _encode.flags(
        order=_encode.id_list(order),
        done=_encode.id_list(done),
        list=list,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        format=_format(jobs, format),
        instance=instance,
        jobs=jobs_per_instance,
        columns=columns,
        sheet=sheet,
        encoding=encoding,
        decimal=decimal,
        date_order=date_order,
        unit=unit,
        origin=origin,
        timezone=timezone,
    )
    return _results.uncertain_result(_process.run("uncertain", jobs, flags))


def _format(jobs: _Jobs, format: str | None) -> str | None:
    if isinstance(jobs, str | os.PathLike):
        return format
    if format is not None:
        raise UsageError(f"format is {format!r}, but only a file has a format; leave it out or give a path")
    return "json"
