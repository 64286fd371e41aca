"""Runs the takt program, and makes sure that it ends."""

import contextlib
import json
import os
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import IO, Any

from ._encode import job_lines
from ._errors import InputError, TaktError, TaktWarning, UsageError

PROGRAM = Path(__file__).absolute().parent / "bin" / ("takt.exe" if os.name == "nt" else "takt")

# takt draws only while it solves, so whether to draw is settled before. A file's length stands in for its jobs.
MOST_DRAWN_JOBS = 5000
MOST_DRAWN_BYTES = 1 << 20

BAD_INPUT, BAD_USAGE = 1, 2


def run(command: str, jobs: object, flags: list[str]) -> dict[str, Any]:
    """Returns the fields of takt's JSON, and its chart under "svg"."""
    with tempfile.TemporaryDirectory(prefix="takt-") as folder, open(Path(folder, "jobs"), "w+b") as stdin:
        if isinstance(jobs, str | os.PathLike):
            path = os.fsdecode(jobs)
            source = os.path.join(os.curdir, path) if path == "-" else path
            draw = os.path.isfile(path) and os.path.getsize(path) <= MOST_DRAWN_BYTES
        else:
            source, draw = "-", _write_jobs(stdin, jobs) <= MOST_DRAWN_JOBS
        chart = Path(folder, "chart.svg")
        output = ["--json", f"--output={chart}"] if draw else ["--json"]
        code, out, messages = _execute([str(PROGRAM), command, *flags, *output, "--", source], stdin)
        fields = _answer(code, out, messages)
        drawn = chart.exists() and len(fields.get("jobs", ())) <= MOST_DRAWN_JOBS
        fields["svg"] = chart.read_text(encoding="utf-8") if drawn else None
    for message in messages.splitlines():
        warnings.warn(message, TaktWarning, stacklevel=3)
    return fields


def _write_jobs(file: IO[bytes], jobs: object) -> int:
    """Writes the jobs, rewinds the file, and returns how many they are."""
    lines = 0
    for line in job_lines(jobs):
        file.write(line.encode())
        lines += 1
    file.flush()
    file.seek(0)
    return lines - 2  # the brackets


def _answer(code: int, out: bytes, messages: str) -> dict[str, Any]:
    """Returns the JSON if it is whole. It is also for an infeasible list, or if only the chart failed."""
    with contextlib.suppress(ValueError):
        fields: dict[str, Any] = json.loads(out)
        return fields
    if code == BAD_INPUT and messages:
        raise InputError(messages)
    if code == BAD_USAGE and messages.endswith("--help'."):  # A crash in Go has the same code.
        raise UsageError(messages.rpartition("\n")[0].removeprefix("takt: "))
    ending = f"was ended by signal {-code}" if code < 0 else f"ended with exit code {code}"
    raise TaktError(f"takt {ending} and gave no result\n{messages}".strip())


def _execute(command: list[str], stdin: IO[bytes]) -> tuple[int, bytes, str]:
    # The child stays in this process group, so that a closed terminal or a restarted kernel ends it too.
    try:
        child = subprocess.Popen(command, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    except OSError as error:
        raise TaktError(f"{PROGRAM} cannot be started: {error.strerror}") from error
    with child:
        try:
            while True:
                # Jupyter on Windows interrupts no system call: Python sees it only between two waits.
                with contextlib.suppress(subprocess.TimeoutExpired):
                    out, messages = child.communicate(timeout=0.1)
                    return child.returncode, out, messages.decode(errors="replace").strip()
        except BaseException:
            _stop(child)
            raise


def _stop(child: subprocess.Popen[bytes]) -> None:
    """Lets takt end an outside solver and remove its files, and kills it if that takes long."""
    try:
        child.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.communicate(timeout=2)
    finally:
        child.kill()
        child.wait()
