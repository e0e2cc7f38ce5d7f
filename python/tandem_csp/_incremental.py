"""A solver that lasts while its model grows."""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

from ._commands import Values, assignments
from ._connection import Connection, pool
from ._errors import InputError
from ._results import Result, Solution
from ._search import OnBound, OnSolution, Search

# What the program's errors call the text of an addition.
INSTANCE = "instance"


class Solver:
    """Solves a model again and again while it grows, and keeps what it has learnt. The model is XCSP3 text.

    An error leaves the solver as it was. After its process is killed, one call fails, and the next starts anew.
    """

    _shapes = True

    def __init__(self, instance: str | None = None) -> None:
        """Start from nothing, or from the text of a whole instance."""
        # The instances so far bring back a process that was killed or lent to another solver.
        self._instances: list[str] = []
        self._closed = False
        if instance is not None:
            self._add(instance)

    def add(self, *, variables: str = "", constraints: str = "", objective: str = "") -> None:
        """Add the elements of XCSP3's three sections. An objective replaces the last one."""
        objectives = f"<objectives>{objective}</objectives>" if objective else ""
        self._add(f"<instance><variables>{variables}</variables><constraints>{constraints}</constraints>{objectives}</instance>")

    def solve(
        self,
        *,
        timeout: float | None = None,
        assume: Values | Sequence[str] | None = None,
        hint: Solution | Values | None = None,
        threads: int | None = None,
        seed: int | None = None,
        target: int | None = None,
        gap: float | None = None,
        on_solution: OnSolution | None = None,
        on_bound: OnBound | None = None,
        verbose: bool = False,
    ) -> Result:
        """Like tandem_csp.solve. After a stop, the next call goes on from the best solution and bound."""
        if timeout is not None and not timeout >= 0:
            raise InputError(f"a time limit of {timeout} seconds is impossible")
        wishes = {"solution": on_solution, "bound": on_bound, "log": verbose}
        fields = {
            "assume": assignments(assume) if isinstance(assume, Mapping) else list(assume or ()),
            "hint": assignments(hint.values if isinstance(hint, Solution) else hint or {}),
            "timeout": timeout and math.isfinite(timeout) and float(timeout),
            "gap": gap and float(gap),
            "shapes": self._shapes,
            "events": [kind for kind, wish in wishes.items() if wish],
        }
        integers = {"threads": threads, "seed": seed, "target": target}
        request = {"op": "solve"} | {name: value for name, value in fields.items() if value}
        request |= {name: operator.index(value) for name, value in integers.items() if value is not None}
        search = Search(on_solution, on_bound, verbose)
        with self._connection() as connection:
            search.report, interrupted = connection.search(request, search.take_event)
        return search.result(interrupted)

    def close(self) -> None:
        """End the process, and free its memory. Otherwise it serves the next solver, once this one is gone."""
        pool.close(self)
        self._instances, self._closed = [], True

    def _add(self, instance: str) -> None:
        with self._connection() as connection:
            connection.ask({"op": "add", "instance": instance})
            # Until both sides count the instance, Ctrl-C must cost the process.
            connection.busy = True
            self._instances.append(instance)
            connection.added += 1
            connection.busy = False

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        """Borrow a process that holds the whole model."""
        if self._closed:
            raise InputError("the solver is closed")
        with pool.lease(self) as connection:
            for instance in self._instances[connection.added :]:
                connection.ask({"op": "add", "instance": instance})
                connection.added += 1
            yield connection

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Session(Solver):
    """The solver behind CPMpy, which writes whole instances and reads values by their full names."""

    _shapes = False

    def add_instance(self, instance: str) -> None:
        self._add(instance)
