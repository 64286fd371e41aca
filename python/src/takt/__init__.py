"""The best schedule for a list of jobs, from the takt program that this package carries."""

from importlib.metadata import version as _version

from ._commands import solve, uncertain
from ._errors import InputError, TaktError, TaktWarning, UsageError
from ._results import Piece, Result, ScheduledJob, UncertainResult

__all__ = [
    "InputError",
    "Piece",
    "Result",
    "ScheduledJob",
    "TaktError",
    "TaktWarning",
    "UncertainResult",
    "UsageError",
    "solve",
    "uncertain",
]
__version__: str = _version("takt")
