"""What takt's messages become."""


class TaktError(Exception):
    """takt gave no result. Raised as such if the program could not start, crashed or was killed."""

    __module__ = "takt"


class InputError(TaktError, ValueError):
    """The jobs cannot be read, or cannot be solved in the way asked for."""

    __module__ = "takt"


class UsageError(TaktError, ValueError):
    """A keyword argument has a bad value."""

    __module__ = "takt"


class TaktWarning(UserWarning):
    """A note on what takt assumed or left out."""

    __module__ = "takt"
