import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def jobs():
    """Welding first costs 9·4 + 2·7 = 50, cutting first 2·3 + 9·6 = 60, and interrupting the cut 9·4 + 2·6 = 48."""
    return [{"id": "cut", "duration": 3, "weight": 2}, {"id": "weld", "duration": 3, "release": 1, "weight": 9}]


@pytest.fixture
def command():
    return lambda *args: subprocess.check_output([sys.executable, "-m", "takt", *map(str, args)], encoding="utf-8")


@pytest.fixture
def hard_file(command, tmp_path):
    """Far more jobs than takt can prove."""
    path = tmp_path / "hard.csv"
    command("generate", "release-tardiness", "--jobs=2000", "-o", path)
    return path
