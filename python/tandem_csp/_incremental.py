"""A solver that lasts while its model grows."""

import math
import operator
from collections.abc import Mapping, Sequence
from typing import Any

from ._commands import Values, assignments
from ._connection import Connection, pool
from ._errors import InputError
from ._results import Result, Solution
from ._search import OnBound, OnSolution, Search

# What the program's errors call the text of an addition.
INSTANCE = "instance"


class Session:
    """The instances of a model so far. They bring back a process that was killed or lent to another."""

    def __init__(self, shapes: bool) -> None:
        self._shapes = shapes
        self._instances: list[str] = []

    def _catch_up(self, connection: Connection) -> None:
        for instance in self._instances[connection.added :]:
            connection.ask({"op": "add", "instance": instance})
            connection.added += 1

    def add(self, instance: str) -> None:
        with pool.lease(self) as connection:
            self._catch_up(connection)
            connection.ask({"op": "add", "instance": instance})
            # Until both sides count the instance, Ctrl-C must cost the process.
            connection.busy = True
            self._instances.append(instance)
            connection.added += 1
            connection.busy = False

    def solve(
        self,
        *,
        timeout: float | None = None,
        assume: Sequence[str] = (),
        hint: Mapping[str, Any] | None = None,
        threads: int | None = None,
        seed: int | None = None,
        target: int | None = None,
        gap: float | None = None,
        on_solution: OnSolution | None = None,
        on_bound: OnBound | None = None,
        verbose: bool = False,
    ) -> Result:
        if timeout is not None and not timeout >= 0:
            raise InputError(f"a time limit of {timeout} seconds is impossible")
        wishes = {"solution": on_solution, "bound": on_bound, "log": verbose}
        fields = {
            "assume": assume,
            "hint": assignments(hint or {}),
            "timeout": timeout and math.isfinite(timeout) and float(timeout),
            "gap": gap and float(gap),
            "shapes": self._shapes,
            "events": [kind for kind, wish in wishes.items() if wish],
        }
        integers = {"threads": threads, "seed": seed, "target": target}
        request = {"op": "solve"} | {name: value for name, value in fields.items() if value}
        request |= {name: operator.index(value) for name, value in integers.items() if value is not None}
        search = Search(on_solution, on_bound, verbose)
        with pool.lease(self) as connection:
            self._catch_up(connection)
            search.report, interrupted = connection.search(request, search.take_event)
        return search.result(interrupted)


class Solver:
    """Solves a model again and again while it grows, and keeps what it has learnt. The model is XCSP3 text.

    An error leaves the solver as it was. After its process is killed, one call fails, and the next starts anew.
    """

    def __init__(self, instance: str | None = None) -> None:
        """Start from nothing, or from the text of a whole instance."""
        session = Session(shapes=True)
        if instance is not None:
            session.add(instance)
        self._session: Session | None = session

    def add(self, *, variables: str = "", constraints: str = "", objective: str = "") -> None:
        """Add the elements of XCSP3's three sections. An objective replaces the last one."""
        objectives = f"<objectives>{objective}</objectives>" if objective else ""
        self._open().add(f"<instance><variables>{variables}</variables><constraints>{constraints}</constraints>{objectives}</instance>")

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
        return self._open().solve(
            timeout=timeout,
            assume=assignments(assume) if isinstance(assume, Mapping) else list(assume or ()),
            hint=hint.values if isinstance(hint, Solution) else hint,
            threads=threads,
            seed=seed,
            target=target,
            gap=gap,
            on_solution=on_solution,
            on_bound=on_bound,
            verbose=verbose,
        )

    def close(self) -> None:
        """End the process, and free its memory. Otherwise it serves the next solver, once this one is gone."""
        if self._session is not None:
            pool.close(self._session)
        self._session = None

    def _open(self) -> Session:
        if self._session is None:
            raise InputError("the solver is closed")
        return self._session

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
