"""takt's JSON results as Python objects. Whole numbers are int, and all others float."""

from __future__ import annotations

import builtins
import dataclasses
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

if TYPE_CHECKING:
    import pandas

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True, kw_only=True)
class Piece:
    """A stretch of a job on one machine, counted from 1. It has dates if the result has an origin."""

    machine: int
    start: float
    end: float
    start_date: datetime | None = None
    end_date: datetime | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ScheduledJob:
    """When a job runs. Only an interrupted job has more than one piece."""

    id: str
    start: float
    end: float
    pieces: list[Piece]
    start_date: datetime | None = None
    end_date: datetime | None = None


class _Relaxation(TypedDict):
    value: float
    integral: bool
    cuts: int


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """What solve returns. The jobs stand in the order given; without a schedule there are none."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    value: float | None
    bound: float | None
    jobs: list[ScheduledJob]
    problem: str
    objective: str
    preemptive: bool
    machines: int
    method: str
    seconds: float
    stopped: str | None = None
    reason: str | None = None
    conflict: list[str] = dataclasses.field(default_factory=list)
    bound_reason: str | None = None
    nodes: list[int] | None = None
    relaxation: _Relaxation | None = None
    unit: str | None = None
    origin: datetime | None = None
    columns: dict[str, str] = dataclasses.field(default_factory=dict)
    notes: list[str] = dataclasses.field(default_factory=list)
    svg: str | None = None

    def to_pandas(self, *, pieces: bool = False) -> pandas.DataFrame:
        """Returns id, machine, start, end and any dates, with a row for each job or else for each piece."""
        rows: list[tuple[str, int, Piece | ScheduledJob]]
        if pieces:
            rows = [(job.id, piece.machine, piece) for job in self.jobs for piece in job.pieces]
        else:
            rows = [(job.id, job.pieces[0].machine, job) for job in self.jobs]
        frame = _frame([(id, machine, at.start, at.end) for id, machine, at in rows], ["id", "machine", "start", "end"])
        if self.origin:
            import pandas

            for name in ("start_date", "end_date"):  # A column has one offset, even if the clocks change.
                dates = pandas.to_datetime([getattr(at, name) for _, _, at in rows], utc=True)
                frame[name] = dates.tz_convert(self.origin.tzinfo)
        return frame

    def __repr__(self) -> str:
        facts = self.reason or f"{self.objective} {self.value}, bound {self.bound}, {len(self.jobs)} jobs"
        return f"<takt.Result {self.status}: {facts}>"

    def _repr_svg_(self) -> str | None:
        return self.svg


class _Regret(TypedDict):
    order: list[str]
    regret: float
    regret_exact: bool
    regret_at_least: float


class _Range(TypedDict):
    id: str
    min_duration: float
    max_duration: float


class _Judged(_Regret):
    scenario: list[float]
    box: list[_Range] | None


class _Doubt(TypedDict):
    id: str
    rivals: int
    saving: float


class _Listed(TypedDict):
    order: list[str]
    durations: list[float]


@dataclass(frozen=True, kw_only=True, repr=False)
class UncertainResult:
    """What uncertain returns. order is the order to run, and no scenario gives it more regret than regret."""

    status: Literal["optimal", "feasible"]
    order: builtins.list[str]
    regret: float
    regret_exact: bool
    regret_at_least: float
    bound: float
    verdict: Literal["one-order", "some-orders", "every-order"]
    groups: builtins.list[builtins.list[str]]
    orders: str
    orders_exact: bool
    ids: builtins.list[str]
    scenario: builtins.list[float]
    midpoint: _Regret
    next: builtins.list[str]
    next_is_safe: bool
    estimate_better: builtins.list[_Doubt]
    dominance_pairs: int
    dominance: builtins.list[builtins.list[str]] | None
    seconds: float
    orders_log10: builtins.list[float] | None = None
    judged: _Judged | None = None
    list: builtins.list[_Listed] | None = None
    svg: str | None = None

    def to_pandas(self) -> pandas.DataFrame:
        """Returns for each job its id, its position in the order from 1, and its duration in the worst scenario."""
        position = {id: place for place, id in enumerate(self.order, 1)}
        rows = [(id, position[id], duration) for id, duration in zip(self.ids, self.scenario, strict=True)]
        return _frame(rows, ["id", "position", "scenario"])

    def __repr__(self) -> str:
        return f"<takt.UncertainResult {self.status}: regret {self.regret}, bound {self.bound}, {len(self.ids)} jobs>"

    def _repr_svg_(self) -> str | None:
        return self.svg


def _frame(rows: list[Any], columns: list[str]) -> pandas.DataFrame:
    try:
        import pandas
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("to_pandas() needs pandas: pip install pandas", name="pandas") from error
    return pandas.DataFrame(rows, columns=columns)


def _make(kind: type[_T], fields: dict[str, Any]) -> _T:
    known = kind.__dataclass_fields__  # type: ignore[attr-defined]
    return kind(
        **{
            name: datetime.fromisoformat(value) if name in ("origin", "start_date", "end_date") else value
            for name, value in fields.items()
            if name in known
        }
    )


def result(fields: dict[str, Any]) -> Result:
    jobs = [
        _make(ScheduledJob, job | {"pieces": [_make(Piece, piece) for piece in job["pieces"]]})
        for job in fields["jobs"]
    ]
    return _make(Result, fields | {"jobs": jobs})


def uncertain_result(fields: dict[str, Any]) -> UncertainResult:
    return _make(UncertainResult, fields)
