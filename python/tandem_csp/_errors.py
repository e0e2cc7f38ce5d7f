"""The exceptions. Their messages are the program's own."""


class TandemError(Exception):
    """The base of all errors of this package."""


class ProgramNotFoundError(TandemError):
    """There is no tandem program to run."""


class InputError(TandemError):
    """A file or an option is wrong."""


class UnsupportedError(InputError):
    """The problem is valid, but has a form that Tandem lacks."""


class StoppedError(TandemError):
    """A limit or a signal ended a count, which has no partial result."""


class InternalError(TandemError):
    """Tandem itself failed."""
