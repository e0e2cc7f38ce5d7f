"""Writes CPMpy models as XCSP3."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any
from xml.sax.saxutils import quoteattr

from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.get_variables import get_variables_model
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

from ._globals import CONSTRAINTS, FUNCTIONS
from ._instance import RELATIONS, Instance, element, is_constant

# These are expressions in XCSP3, so they may stand anywhere. CPMpy decomposes any other
# global constraint that is nested.
NESTED = frozenset({"xor", "ite", "indomain"})
SUPPORTED = frozenset({*CONSTRAINTS, *FUNCTIONS, *NESTED, "min", "max", "abs", "mul", "div", "mod", "pow"})

_CELL = re.compile(r"(.+)\[((?:0|[1-9][0-9]*)(?:,(?:0|[1-9][0-9]*))*)\]")


class Writer(Instance):
    def __init__(self) -> None:
        super().__init__(FUNCTIONS)

    @staticmethod
    def transform(constraints: Any) -> list[Any]:
        return list(decompose_in_tree(no_partial_functions(toplevel_list(constraints)), SUPPORTED, NESTED))

    def add(self, constraints: Any) -> None:
        for c in self.transform(constraints):
            self.subject = c
            if c.name in CONSTRAINTS:
                CONSTRAINTS[c.name](self, c)
            elif c.name in RELATIONS and _is_sum(c.args[0]):
                condition = element("condition", f"({RELATIONS[c.name]},{self.operand(c.args[1])})")
                self.post("sum", *self.weighted(c.args[0]), condition)
            else:
                self.require(self.term(c))

    def add_described(self, constraints: Any) -> None:
        """Add constraints, each within a block whose note is its description, if it has one."""
        for c in constraints:
            first = len(self.constraints)
            if isinstance(c, list | tuple) or getattr(c, "ndim", 0) > 0:
                self.add_described(c)
            elif (description := getattr(c, "_description", None)) is None:
                self.add(c)
            else:
                self.add(c)
                note = "".join(letter if letter.isprintable() else " " for letter in str(description.text))
                self.constraints.insert(first, f"<block note={quoteattr(note)}>")
                self.constraints.append("</block>")

    def declare_arrays(self, variables: Iterable[Any]) -> None:
        """Declare those with a name such as x[1,2] as the cells of arrays."""
        arrays: dict[tuple[str, int], dict[tuple[int, ...], Any]] = defaultdict(dict)
        for variable in variables:
            if cell := _CELL.fullmatch(variable.name):
                place = tuple(map(int, cell[2].split(",")))
                arrays[cell[1], len(place)][place] = variable
        for (wanted, _), cells in arrays.items():
            name = self.identifier(wanted)
            by_domain: dict[str, list[str]] = defaultdict(list)
            for place, variable in sorted(cells.items()):
                self.names[variable.name] = name + _brackets(place)
                self.cells.add(self.names[variable.name])
                by_domain[f"{int(variable.lb)}..{int(variable.ub)}"].append(self.names[variable.name])
            size = _brackets(max(indexes) + 1 for indexes in zip(*cells, strict=True))
            domains = (element("domain", domain, **{"for": " ".join(names)}) for domain, names in by_domain.items())
            self.declarations[name] = element("array", *domains, id=name, size=size)

    def weighted(self, total: Any) -> list[str]:
        if total.name == "sum":
            return [element("list", self.terms(total.args))]
        weights, terms = total.args
        return [element("list", self.terms(terms)), element("coeffs", *map(self.constant, weights))]

    def optimise(self, cost: Any, minimize: bool) -> None:
        if not is_constant(cost):
            cost, safe = safen_objective(cost)
            cost, defining = decompose_objective(cost, SUPPORTED, NESTED)
            self.add(safe + defining)
        self.subject = cost
        tag = "minimize" if minimize else "maximize"
        self.objective = element(tag, *self.weighted(cost), type="sum") if _is_sum(cost) else element(tag, self.terms([cost]))
        self.origins[self.objective] = cost


def _brackets(indexes: Iterable[int]) -> str:
    return "".join(f"[{index}]" for index in indexes)


def _is_sum(expr: Any) -> bool:
    return not is_constant(expr) and (expr.name == "sum" or expr.name == "wsum" and len(expr.args[1]) > 0)


def written(model: Any, arrays: bool) -> Writer:
    writer = Writer()
    if arrays:
        writer.declare_arrays(get_variables_model(model))
    writer.add_described(model.constraints)
    if model.objective_ is not None:
        writer.optimise(model.objective_, model.objective_is_min)
    return writer


def to_xcsp3(model: Any, *, arrays: bool = False) -> str:
    """Return a CPMpy model as XCSP3 text, with its descriptions as notes.

    A name such as x[1,2] becomes the identifier x_1_2 or, with `arrays`, the cell x[1][2].
    """
    return written(model, arrays).text()
