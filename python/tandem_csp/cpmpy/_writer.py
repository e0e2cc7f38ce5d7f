"""Writes CPMpy models as XCSP3."""

from typing import Any

from cpmpy.transformations.decompose_global import decompose_in_tree, decompose_objective
from cpmpy.transformations.normalize import toplevel_list
from cpmpy.transformations.safening import no_partial_functions, safen_objective

from ._globals import CONSTRAINTS, FUNCTIONS
from ._instance import RELATIONS, Instance, element, is_constant

# These are expressions in XCSP3, so they may stand anywhere. CPMpy decomposes any other
# global constraint that is nested.
NESTED = frozenset({"xor", "ite", "indomain"})
SUPPORTED = frozenset({*CONSTRAINTS, *FUNCTIONS, *NESTED, "min", "max", "abs", "mul", "div", "mod", "pow"})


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


def _is_sum(expr: Any) -> bool:
    return not is_constant(expr) and (expr.name == "sum" or expr.name == "wsum" and len(expr.args[1]) > 0)


def to_xcsp3(model: Any) -> str:
    """Return a CPMpy model as XCSP3 text. A name such as x[1,2] becomes the identifier x_1_2."""
    writer = Writer()
    writer.add(model.constraints)
    if model.objective_ is not None:
        writer.optimise(model.objective_, model.objective_is_min)
    return writer.text()
