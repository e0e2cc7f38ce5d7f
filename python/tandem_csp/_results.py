"""What the commands return."""

import os
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal

from ._errors import TandemError


class Status(Enum):
    UNKNOWN = "UNKNOWN"
    SATISFIABLE = "SATISFIABLE"
    UNSATISFIABLE = "UNSATISFIABLE"
    OPTIMAL = "OPTIMUM FOUND"


@dataclass(frozen=True)
class Solution:
    """A checked solution. solution["x"] is a value or a nested list, and solution["x[1][2]"] one cell."""

    variables: dict[str, Any]
    """Each declaration in the order of the file, with arrays in their shape."""
    values: dict[str, int | str]
    """Each variable by its full name."""
    cost: int | list[int] | None = None
    """The objective's value, which is a list for a lexicographic objective."""
    model: list[int] | None = None
    """The true literals, for CNF and WCNF."""

    def __getitem__(self, name: str) -> Any:
        return self.variables[name] if name in self.variables else self.values[name]


@dataclass(frozen=True)
class Result:
    status: Status
    solution: Solution | None = None
    """The best solution or, in an enumeration, the last."""
    solutions: list[Solution] = field(default_factory=list)
    """The solutions of an enumeration, unless a callback took them."""
    complete: bool = False
    """Whether an enumeration has found all solutions."""
    bound: int | None = None
    gap: float | None = None
    conflict: list[str] | None = None
    """After UNSATISFIABLE under assumptions, those that conflict, as in "x=3"."""
    reason: str | None = None
    """Why the search ended early."""
    seconds: float = 0.0
    interrupted: bool = False
    """Whether Ctrl-C came during the search. A loop of solves should then end."""
    stats: dict[str, int] = field(default_factory=dict, repr=False, compare=False)
    """The engines' statistics, such as their conflicts. The names are no promise."""
    certified: bool = False
    """Whether solve wrote the certificate that was asked for."""
    certificate_note: str | None = None
    """Why it did not."""
    certified_bound: int | None = None
    """The bound that the certificate shows, if it shows no more. It may be weaker than `bound`."""
    _instance: str | None = field(default=None, repr=False, compare=False, kw_only=True)

    @property
    def cost(self) -> int | list[int] | None:
        return self.solution.cost if self.solution else None

    def _repr_svg_(self) -> str | None:
        """Give a notebook the picture, if there is one. Without it, the notebook shows the text."""
        from ._pictures import draw  # which imports this module

        if self._instance is None or self.solution is None or not os.path.isfile(self._instance):
            return None
        try:
            return str(draw(self._instance, self.solution))
        except TandemError:
            return None


@dataclass(frozen=True)
class Fault:
    message: str
    file: str | None = None
    line: int | None = None


@dataclass(frozen=True)
class Verdict:
    """The outcome of a check. It is true if there is no fault."""

    faults: list[Fault]
    cost: list[int] | None = None
    proved: Literal["unsatisfiable", "optimal", "bound"] | None = None
    """What a certificate shows."""
    bound: int | None = None
    """A cost that, by a certificate, no solution beats."""

    def __bool__(self) -> bool:
        return not self.faults


@dataclass(frozen=True)
class Member:
    """A constraint of a conflict. Its index counts the problem's constraints from 0."""

    index: int
    line: int
    text: str
    label: str | None = None
    """The ids and notes of the constraint and of the blocks around it."""


@dataclass(frozen=True)
class Explanation:
    members: list[Member]
    minimal: bool
    report: dict[str, Any]
    """All that "tandem explain --json" printed."""
    interrupted: bool = False
    """Whether Ctrl-C came while the conflict was being narrowed down."""
