"""Writes Python values as takt reads them. What a column or a value means is left to takt."""

import csv
import io
import json
import math
import numbers
import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from ._errors import InputError


class _Numeral(str):
    """Text that stands in JSON without quotes."""


def text(value: Any) -> str | None:
    """Returns one value as text, or None if it is missing."""
    # Neither library is imported here: if the caller has not, no value comes from it.
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if value is None or pandas and (value is pandas.NA or value is pandas.NaT):
        return None
    if isinstance(value, str):
        return value
    if numpy and isinstance(value, numpy.datetime64 | numpy.timedelta64):
        if numpy.isnat(value):
            return None
        return str(value) if value.dtype.kind == "M" else _seconds(value / numpy.timedelta64(1, "us"))
    if isinstance(value, timedelta):
        return _seconds(value / timedelta(microseconds=1))
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return _Numeral(int(value))
    if isinstance(value, float | Decimal) or numpy and isinstance(value, numpy.floating):
        return _fraction(value)
    return str(value)


def _fraction(value: Any) -> str | None:
    if math.isnan(value):
        return None
    if math.isinf(value):
        return str(value)
    # A NaN turns a column of ids into floats, so 7.0 must be the id 7. From 2**53 on, a float may be another id's.
    return _Numeral(str(value).removesuffix(".0") if abs(float(value)) < 2**53 else value)


def _seconds(microseconds: float) -> str:
    whole, rest = divmod(abs(round(microseconds)), 10**6)
    return f"{'-' if microseconds < 0 else ''}{whole}{f'.{rest:06}' if rest else ''}s"


def _cell(value: Any) -> str:
    if type(value) is int:
        return str(value)
    if isinstance(value, Set):
        return f"[{','.join(sorted(map(_cell, value)))}]"
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", None):
        return f"[{','.join(map(_cell, value))}]"
    written = text(value)
    return written if isinstance(written, _Numeral) else json.dumps(written)


def job_lines(jobs: Any) -> Iterator[str]:
    """Yields a JSON list with job k on line k, so that the line in an error is the job's place."""
    pandas = sys.modules.get("pandas")
    rows = _frame_rows(jobs) if pandas and isinstance(jobs, pandas.DataFrame) else _dict_rows(jobs)
    yield "["
    separator = ""
    for row in rows:
        yield separator + "{" + ",".join(f"{json.dumps(str(key))}:{_cell(value)}" for key, value in row) + "}"
        separator = ",\n"
    yield "\n]"


def _dict_rows(jobs: Any) -> Iterator[Iterable[tuple[Any, Any]]]:
    if isinstance(jobs, Mapping | bytes) or not isinstance(jobs, Iterable):
        raise InputError(f"jobs has the type {type(jobs).__name__}; give a list of dicts, a path or a DataFrame")
    for place, job in enumerate(jobs, 1):
        if not isinstance(job, Mapping):
            raise InputError(f'job {place} has the type {type(job).__name__}; give a dict such as {{"duration": 3}}')
        yield job.items()


def _frame_rows(frame: Any) -> Iterator[Iterable[tuple[Any, Any]]]:
    columns = [
        (name, frame.index.get_level_values(level))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    columns += frame.items()
    names = [name for name, _ in columns]
    # Column by column, each value keeps its type. A row would make floats of integers, and widen float32.
    for _, *row in zip(frame.index, *(column.array for _, column in columns), strict=True):
        yield zip(names, row, strict=True)


def id_list(ids: Iterable[object] | None) -> str | None:
    """Returns ids as --order and --done take them. A string is one id."""
    if ids is None:
        return None
    out = io.StringIO()
    csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="").writerow(
        map(text, [ids] if isinstance(ids, str) else ids)
    )
    return out.getvalue()


def flags(columns: Mapping[str, str | None] | None, **options: object) -> list[str]:
    """Returns a flag for each option that is not None."""
    given = [
        f"--{name.replace('_', '-')}={text(value) or value}" for name, value in options.items() if value is not None
    ]
    return given + [f"--column={field}={text(heading) or ''}" for field, heading in (columns or {}).items()]
