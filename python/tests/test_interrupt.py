import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds the solver through /proc")

SESSION = """
import _thread, signal, sys, threading, takt
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=lambda: sys.stdin.readline() and _thread.interrupt_main()).start()
try:
    takt.solve(sys.argv[1], time_limit=0)
except KeyboardInterrupt:
    print("interrupted, then", takt.solve([{"duration": 4}]).value)
"""


def busy_child(session):
    """Waits until a child has used a fifth of a second, and so is searching."""
    while session.poll() is None:
        for child in Path(f"/proc/{session.pid}/task/{session.pid}/children").read_text().split():
            if int(Path(f"/proc/{child}/stat").read_text().split()[13]) > os.sysconf("SC_CLK_TCK") / 5:
                return int(child)
        time.sleep(0.02)
    pytest.fail("Python ended before takt began")


@pytest.mark.parametrize("way", ["process", "group", "no signal", "solver hangs"])
def test_ctrl_c_stops_the_solver(way, hard_file, tmp_path):
    temporary = tmp_path / "tmp"
    temporary.mkdir()
    session = subprocess.Popen(
        [sys.executable, "-c", SESSION, hard_file],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
        env=os.environ | {"TMPDIR": str(temporary)},
    )
    with session:
        try:
            child = busy_child(session)
            if way == "solver hangs":
                os.kill(child, signal.SIGSTOP)
            if way == "group":  # as from a terminal, or Jupyter on Unix
                os.killpg(session.pid, signal.SIGINT)
            elif way != "no signal":  # Jupyter on Windows sends none.
                session.send_signal(signal.SIGINT)
            out, _ = session.communicate("\n" if way == "no signal" else "", timeout=120)
        finally:
            left_behind = kill_group(session.pid)
    assert out == "interrupted, then 4\n"
    assert not left_behind
    assert not list(temporary.iterdir())


def kill_group(group):
    try:
        os.killpg(group, signal.SIGKILL)
    except ProcessLookupError:
        return False
    return True
