"""The variables of one random model, and ways to pick from them."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pycsp3 as p

T = TypeVar("T")
# PyCSP3 has no type annotations. These names say what its objects are.
Term = Any
Constraint = Any

SHAPES = [[4], [5], [6], [2, 2], [2, 3], [3, 2], [4, 1], [1, 4], [2, 2, 2], [2, 1, 3], [3, 2, 1]]


class Draw:
    """Holds a main array, on which the constraints of a model meet.

    The checker cannot judge some forms. A model with one is built a second time as
    its twin, in which that form is a table of what it is meant to allow.
    """

    def __init__(self, seed: int, *, twin: bool) -> None:
        self.random = random.Random(seed)
        self.twin = twin
        self.needs_twin = False
        self.names = itertools.count()
        self.scalars: dict[range, Term] = {}
        shape = self.pick(SHAPES)
        low = self.pick([0, 0, 0, 1, -1])
        self.values = range(low, low + (3 if math.prod(shape) <= 5 else 2))
        domains = [self.values, self.values, [low, low + 2], range(low, low + 2)]
        mixed = self.chance(30)
        self.main = self.array(shape, lambda *_: self.pick(domains) if mixed else self.values)
        self.cells = p.flatten(self.main)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[self.random.randrange(len(choices))]

    def chance(self, percent: int) -> bool:
        return self.random.randrange(100) < percent

    def number(self, low: int, high: int) -> int:
        return self.random.randint(low, high)

    def numbers(self, n: int, low: int, high: int) -> list[int]:
        """Often has runs, which PyCSP3 writes as repeats."""
        if self.chance(25):
            return [self.number(low, high)] * n
        return [self.number(low, high) for _ in range(n)]

    def value(self) -> int:
        return self.pick(self.values)

    def some_values(self) -> list[int]:
        return sorted(self.random.sample(self.values, self.number(1, 2)))

    def array(self, shape: list[int], domain: object) -> Term:
        return p.VarArray(size=shape, dom=domain, id=f"x{next(self.names)}")

    def scalar(self, domain: range) -> Term:
        if self.scalars.get(domain) is None:
            self.scalars[domain] = p.Var(dom=domain, id=f"v{next(self.names)}")
        return self.scalars[domain]

    def cell(self) -> Term:
        return self.pick(self.cells)

    def line(self, n: int = 0) -> list[Term]:
        """Picks n different cells of the main array, often a slice of it."""
        n = n or self.number(2, min(5, len(self.cells)))
        step = self.pick([step for step in (1, 1, 2, 3) if (n - 1) * step < len(self.cells)])
        start = self.number(0, len(self.cells) - 1 - (n - 1) * step)
        positions = [start + i * step for i in range(n)]
        if self.chance(25):
            self.random.shuffle(positions)
        return [self.cells[i] for i in positions]

    def matrix(self, rows: int, columns: int, domain: range) -> list[list[Term]]:
        """Cuts a matrix out of a new array with two or three dimensions."""
        top, left = self.pick([(0, 0), (0, 0), (0, 0), (1, 0), (0, 1)])
        shape = [top + rows, left + columns + self.pick([0, 0, 1])]
        if self.chance(70):
            array = self.array(shape, domain)
            return [[array[top + i][left + j] for j in range(columns)] for i in range(rows)]
        layer = self.number(0, 1)
        array = self.array([shape[0], layer + 1, shape[1]], domain)
        return [[array[top + i][layer][left + j] for j in range(columns)] for i in range(rows)]

    def fresh(self, n: int, domain: range) -> list[Term]:
        """Makes n new variables, which are a column, a row or a flattened matrix."""
        rows = self.pick([rows for rows in range(1, n + 1) if n % rows == 0])
        return list(p.flatten(self.matrix(rows, n // rows, domain)))

    def terms(self) -> list[Term]:
        cells = self.line()
        if self.chance(75):
            return cells
        return [self.pick([x + self.number(1, 2), x * 2, x != self.value(), p.abs(x - 1)]) for x in cells]

    def compared(self, quantity: Term, low: int, high: int) -> Constraint:
        """Completes a constraint by a condition."""
        limit: Term = self.number(low, high)
        way = self.number(0, 8)
        if way >= 6:
            values = self.pick([range(limit, limit + 2), {limit, limit + 2}])
            return quantity.not_among(values) if way == 6 else quantity.among(values)
        if self.chance(25):
            limit = self.scalar(range(3))
        comparison = ["__lt__", "__le__", "__ge__", "__gt__", "__eq__", "__ne__"][way]
        return getattr(quantity, comparison)(limit)

    def meaning(self, scope: list[Term], allows: Callable[[list[int]], bool], build: Callable[[], Constraint]) -> Constraint:
        """Returns what build makes or, in the twin, the table of what is allowed."""
        self.needs_twin = True
        if not self.twin:
            return build()
        tuples = list(itertools.product(*(x.dom.all_values() for x in scope)))
        supports = [t for t in tuples if allows(list(t))]
        return p.Table(scope=scope, supports=supports) if supports else p.Table(scope=scope, conflicts=tuples)
