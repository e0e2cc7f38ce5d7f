"""The exceptions. Their messages are the program's own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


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


@contextmanager
def reworded(reword: Callable[[str], str]) -> Iterator[None]:
    """Change the message of any error of this package that passes through."""
    try:
        yield
    except TandemError as error:
        error.args = (reword(str(error)),)
        raise
