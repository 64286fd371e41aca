import dataclasses
import inspect
import json
import re
import signal
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from xml.etree import ElementTree
from zoneinfo import ZoneInfo

import pytest

import takt


def test_result(jobs):
    result = takt.solve(jobs)
    assert (result.status, result.value, result.bound, result.objective) == ("optimal", 50, 50, "weighted-completion")
    assert result.jobs[0] == takt.ScheduledJob(id="cut", start=4, end=7, pieces=[takt.Piece(machine=1, start=4, end=7)])
    assert repr(result) == "<takt.Result optimal: weighted-completion 50, bound 50, 2 jobs>"


def test_problem_arguments(jobs):
    assert takt.solve(jobs, preemptive=True).value == 48
    assert takt.solve(jobs, machines=2).value == 42
    assert takt.solve(jobs, objective="makespan").value == 6
    assert takt.solve(iter(jobs), threads=1, memory_limit=1 << 28, gap=0, method="auto").value == 50


def test_arguments_overrule_a_file_only_if_given(jobs, tmp_path):
    path = tmp_path / "jobs.json"
    path.write_text(json.dumps({"preemptive": True, "jobs": jobs}))
    assert (takt.solve(path).value, takt.solve(path, preemptive=False).value) == (48, 50)


@pytest.mark.parametrize("limit", [0.05, "50ms", timedelta(milliseconds=50)])
def test_time_limit(hard_file, limit):
    result = takt.solve(hard_file, time_limit=limit)
    assert (result.status, result.stopped) == ("feasible", "time-limit")


def test_infeasible_is_a_result():
    result = takt.solve([{"id": name, "duration": 2, "deadline": 3} for name in "ab"])
    assert (result.status, result.value, result.jobs, result.conflict) == ("infeasible", None, [], ["a", "b"])
    assert result.reason in repr(result)


def test_unknown_is_a_result():
    # Only an even split of the durations meets the deadlines, and no simple rule finds one.
    durations = [1000 + k**3 % 997 for k in range(60)]
    half = sum(durations[::2])
    jobs = [{"duration": duration, "deadline": sum(durations) + 1} for duration in durations]
    result = takt.solve([*jobs, {"duration": 1, "release": half, "deadline": half + 1}], time_limit="1ns")
    assert (result.status, result.value, result.jobs) == ("unknown", None, [])


def test_bad_input_names_the_place_of_the_job():
    with pytest.raises(takt.InputError, match='^stdin:2: "duration" is -1; it cannot be negative$'):
        takt.solve([{"duration": 1}, {"duration": -1}])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("absent.csv", "absent.csv: cannot be read"),
        ({"duration": [1, 2]}, "jobs has the type dict"),
        ([{"duration": 1}, 2], "job 2 has the type int"),
        ([{"duration": True}], 'stdin:1: "duration" is "True"'),
        ([{"duration": 1, "due": float("inf")}], 'stdin:1: "due" is "inf"'),
        ([{"duration": 10**30}], "beyond the limit"),
        ([{"id": 2**53, "duration": 1}, {"duration": 1, "after": float(2**53 + 1)}], "9007199254740992.0"),
    ],
)
def test_bad_input(given, message):
    with pytest.raises(takt.InputError, match=re.escape(message)):
        takt.solve(given)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objective": "speed"}, "choose from weighted-completion"),
        ({"time_limit": -1}, "--time-limit"),
        ({"time_limit": float("nan")}, "--time-limit"),
        ({"machines": 0}, "--machines"),
        ({"machines": "1-4"}, "one whole number"),
        ({"format": "csv"}, "only a file has a format"),
    ],
)
def test_bad_usage(jobs, arguments, message):
    with pytest.raises(takt.UsageError, match=message) as caught:
        takt.solve(jobs, **arguments)
    assert "--help" not in str(caught.value)


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(takt.TaktWarning, match='"colour" is not used') as caught:
        result = takt.solve([{"duration": 1, "colour": object()}])
    assert caught[0].filename == __file__
    assert result.notes == ['column "colour" is not used']


def test_numbers_stay_exact():
    assert takt.solve([{"duration": 0.1}, {"duration": 0.2}], objective="makespan").value == 0.3
    assert takt.solve([{"duration": 1.234}, {"duration": 1e-7}], objective="makespan").value == 1.2340001
    assert takt.solve([{"duration": 10**14 + 1, "weight": 999}]).value == 99_900_000_000_000_999


def test_ids_stay_text():
    ids = ["a,b", 'say "hi"', "x;y", "x", "y", "Ковка 🔥", "007", "7", "1.0", "$(true)", "<b>&", "two\nlines", "-"]
    result = takt.solve([{"id": id, "duration": 1, "after": ids[k + 1 : k + 2]} for k, id in enumerate(ids)])
    assert [(job.id, job.end) for job in result.jobs] == [(id, len(ids) - k) for k, id in enumerate(ids)]


@pytest.mark.parametrize("name", ["-", "--json", "-o x.csv", "a b; $HOME.csv", "заказы.csv"])
@pytest.mark.parametrize("kind", [str, Path])
def test_any_name_is_a_path(name, kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path(name).write_text("duration\n4\n")
    assert takt.solve(kind(name)).value == 4


@pytest.mark.filterwarnings("ignore::takt.TaktWarning")
def test_reading_arguments(tmp_path):
    path = tmp_path / "jobs.txt"
    path.write_text("id;Takes;Ship by;weight\nКовка;1,500;02/01/2027 09:00;5\n", encoding="cp1251")
    result = takt.solve(
        path,
        format="csv",
        encoding="windows-1251",
        columns={"duration": "Takes", "due": "Ship by", "weight": None},
        decimal="comma",
        date_order="dmy",
        unit="h",
        origin=datetime(2027, 1, 2, 8),
        timezone=ZoneInfo("Europe/Berlin"),
    )
    assert (result.jobs[0].id, result.value, result.unit) == ("Ковка", 0.5, "hours")
    assert result.jobs[0].end_date == datetime(2027, 1, 2, 8, 30, tzinfo=UTC)
    path.write_text("1 1 0  7 2 3")
    assert takt.solve(path, format="orlib", jobs_per_instance=1, instance=2).value == 8


def test_a_due_date_without_a_time_is_the_end_of_the_day():
    job = {"duration": timedelta(hours=25), "due": date(2027, 1, 1)}
    assert takt.solve([job], origin=date(2027, 1, 1)).value == 1


def test_chart_shows_the_returned_schedule(hard_file):
    result = takt.solve(hard_file, machines=3, time_limit=0.05)
    groups = [g for g in ElementTree.fromstring(result._repr_svg_()).iter() if g.get("class") == "job"]
    titles = {int(g.get("data-job")): g[0].text for g in groups}
    assert len(titles) == len(result.jobs)
    for place, job in enumerate(result.jobs):
        assert f"{job.start} to {job.end}" in titles[place].replace(",", "")


def test_long_lists_have_no_chart(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("duration\n" + "1\n" * 5001)
    assert takt.solve([{"duration": 1}] * 5000).svg.startswith("<svg")
    for given in ([{"duration": 1}] * 5001, path):
        result = takt.solve(given)
        assert (len(result.jobs), result._repr_svg_()) == (5001, None)


def test_a_chart_that_cannot_be_written_is_only_a_warning(root):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.warns(takt.TaktWarning, match="chart.svg: cannot be written"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
        try:
            result = takt.solve(root / "examples/furnace.csv")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (result.status, result.svg) == ("optimal", None)


@pytest.mark.parametrize(
    ("script", "message"),
    [("echo 'panic: oops' >&2; exit 2", "exit code 2.*\npanic: oops"), ("echo {; kill -9 $$", "signal 9")],
)
@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs a POSIX shell")
def test_a_crash_is_not_the_callers_fault(jobs, script, message, tmp_path, monkeypatch):
    program = tmp_path / "takt"
    program.write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setattr(takt._process, "PROGRAM", program)
    with pytest.raises(takt.TaktError, match=message) as caught:
        takt.solve(jobs)
    assert caught.type is takt.TaktError


@pytest.mark.parametrize(
    ("function", "example"), [(takt.solve, "orders.csv"), (takt.uncertain, "week.csv")], ids=["solve", "uncertain"]
)
def test_every_json_field_is_mirrored(function, example, root, command):
    fields = json.loads(command(function.__name__, root / "examples" / example, "--json"))
    kind = inspect.get_annotations(function)["return"]
    assert fields.keys() - {field.name for field in dataclasses.fields(getattr(takt, kind))} == {"version"}
