import io
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import takt


def ends(jobs, **arguments):
    return {job.id: job.end for job in takt.solve(jobs, **arguments).jobs}


def test_to_pandas(jobs):
    result = takt.solve(pd.DataFrame(jobs), preemptive=True)
    assert result.to_pandas().to_dict("list") == {
        "id": ["cut", "weld"],
        "machine": [1, 1],
        "start": [0, 1],
        "end": [6, 4],
    }
    assert result.to_pandas(pieces=True).values.tolist() == [["cut", 1, 0, 1], ["cut", 1, 4, 6], ["weld", 1, 1, 4]]


def test_to_pandas_without_a_schedule():
    frame = takt.solve([{"duration": 2, "deadline": 1}], origin="2027-01-01", unit="h").to_pandas()
    assert frame.empty and list(frame) == ["id", "machine", "start", "end", "start_date", "end_date"]


@pytest.mark.parametrize("dtype", ["float64", "float32", "Float64", "Float32", "object", "category"])
def test_decimals_keep_their_digits(dtype):
    frame = pd.DataFrame({"duration": pd.Series([0.1, 0.2], dtype=dtype)})
    assert ends(frame) == {"1": 0.1, "2": 0.3}


def test_scalars():
    jobs = [{"id": np.int64(5), "duration": Decimal("0.10"), "weight": np.uint8(9)}, {"duration": np.float32(0.2)}]
    assert ends(jobs, machines=np.int64(1), preemptive=np.False_, time_limit=np.float64(9)) == {"5": 0.1, "2": 0.3}


@pytest.mark.parametrize(
    "empty", [None, np.nan, np.float32("nan"), pd.NA, pd.NaT, np.datetime64("NaT", "s"), Decimal("NaN")], ids=repr
)
def test_empty_cells(empty):
    result = takt.solve([{"duration": 2} | dict.fromkeys(["id", "release", "due", "weight", "after"], empty)])
    assert (result.jobs[0].id, result.objective, result.value) == ("1", "weighted-completion", 2)


def test_integer_ids_that_became_floats():
    frame = pd.read_csv(io.StringIO("id,duration,after\n10,1,20\n20,2.5,\n"))
    assert frame.after.dtype == float
    assert ends(frame) == ends(frame.astype(float)) == {"10": 3.5, "20": 2.5}


def test_large_integer_ids_beside_floats():
    assert ends(pd.DataFrame({"id": [2**60 + 1], "duration": [0.5]})) == {str(2**60 + 1): 0.5}


@pytest.mark.parametrize("after", ["2;3", [2, 3], ("2", "3"), {2, 3}, np.array([2.0, 3.0])], ids=repr)
def test_after(after):
    frame = pd.DataFrame({"duration": [1, 2, 3], "after": [after, [], None]})
    assert ends(frame, machines=3) == {"1": 4, "2": 2, "3": 3}


def test_only_a_named_index_is_a_column(jobs):
    frame = pd.DataFrame(jobs)
    assert ends(frame.set_index("id")) == ends(frame.set_index("id", drop=False)) == {"cut": 7, "weld": 4}
    assert ends(frame.set_index(["id", "weight"])) == {"cut": 7, "weld": 4}
    assert ends(frame.set_index("id").rename_axis(None)) == {"1": 7, "2": 4}


def test_a_repeated_column_is_refused():
    with pytest.raises(takt.InputError, match='"duration" is given twice'):
        takt.solve(pd.DataFrame([[1, 2]], columns=["duration", "duration"]))


@pytest.mark.filterwarnings("ignore:.*the plan begins")
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_timestamps_and_timedeltas(zone):
    release = pd.to_datetime(["2027-03-28 00:00", "2027-03-28 08:00"]).tz_localize(zone)  # The clocks change between.
    frame = pd.DataFrame({"duration": pd.to_timedelta(["90min", "1 day"]), "release": release})
    frame["due"] = pd.Series([release[0], pd.NaT])
    with pytest.warns(takt.TaktWarning, match="beginning of its day"):
        result = takt.solve(frame, timezone=zone)
    assert (result.value, result.unit) == (1.5, "hours")
    assert list(result.to_pandas().start_date) == list(release if zone else release.tz_localize("UTC"))


def test_numpy_times():
    job = {"duration": np.timedelta64(1234, "ms"), "due": np.timedelta64(-1, "m")}
    assert takt.solve([job], unit="s").value == 61.234
