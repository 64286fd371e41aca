"""python -m takt is the takt command."""

import os
import signal
import subprocess
import sys

from ._process import PROGRAM


def main() -> None:
    command = [str(PROGRAM), *sys.argv[1:]]
    if os.name == "posix":
        os.execv(PROGRAM, command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The console sends Ctrl-C to takt too.
    sys.exit(subprocess.call(command))


if __name__ == "__main__":
    main()
