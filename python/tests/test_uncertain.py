import pytest

import takt

# With the second job first, the regret is at most 4 - 1 = 3; with the first one first, at most 3 - 2 = 1.
JOBS = [
    {"id": 'a, "b"', "min_duration": 1, "max_duration": 3},
    {"id": 7, "min_duration": 2, "max_duration": 4},
    {"id": "last", "duration": 9},
]


def test_result():
    result = takt.uncertain(JOBS, time_limit=10)
    assert (result.status, result.order, result.regret, result.bound) == ("optimal", ['a, "b"', "7", "last"], 1, 1)
    assert (result.orders, result.dominance) == ("2", [['a, "b"', "last"], ["7", "last"]])
    assert "Intervals and dominance order" in result._repr_svg_()
    assert result.to_pandas().values.tolist() == [['a, "b"', 1, 3], ["7", 2, 2], ["last", 3, 9]]


def test_order_done_and_list():
    assert takt.uncertain(JOBS, order=[7, 'a, "b"', "last"]).judged["regret"] == 3
    assert takt.uncertain(JOBS, done='a, "b"').order == ["7", "last"]
    assert len(takt.uncertain(JOBS, done=[], list=5).list) == 2


def test_bad_input():
    with pytest.raises(takt.InputError, match='stdin:1: "max_duration" is 1, below the minimum'):
        takt.uncertain([{"min_duration": 3, "max_duration": 1}])
