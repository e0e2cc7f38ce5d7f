"""An XCSP3 instance under construction, and CPMpy's expressions in its notation."""

import copy
import re
import textwrap
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NamedTuple

from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.utils import get_bounds
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

RELATIONS = {"==": "eq", "!=": "ne", "<=": "le", "<": "lt", ">=": "ge", ">": "gt"}

_OPERATORS = RELATIONS | {
    "and": "and", "or": "or", "->": "imp", "not": "not", "xor": "xor", "ite": "if",
    "sum": "add", "sub": "sub", "-": "neg", "mul": "mul", "div": "div", "mod": "mod", "pow": "pow",
    "abs": "abs", "min": "min", "max": "max",
}  # fmt: skip

# An operator of any arity stands for its operand if it has just one, and for this if it has none.
_OF_NOTHING = {"and": "1", "or": "0", "xor": "0", "add": "0", "min": "0", "max": "0"}

# An error quotes about two lines of an expression.
_QUOTED_LENGTH = 200


def element(tag: str, *children: str, **attributes: str) -> str:
    opening = " ".join([tag, *(f'{name}="{value}"' for name, value in attributes.items())])
    return f"<{opening}> {' '.join(children)} </{tag}>"


def call(operator: str, operands: Iterable[str]) -> str:
    listed = list(operands)
    if operator in _OF_NOTHING and len(listed) < 2:
        return listed[0] if listed else _OF_NOTHING[operator]
    return f"{operator}({','.join(listed)})"


def numbers(values: Iterable[Any]) -> str:
    return " ".join(str(int(value)) for value in values)


def is_constant(expr: Any) -> bool:
    return isinstance(expr, BoolVal) or not isinstance(expr, Expression)


def is_variable(expr: Any) -> bool:
    return isinstance(expr, _NumVarImpl) and not isinstance(expr, NegBoolView)


class Extent(NamedTuple):
    """How far an instance had grown at some time."""

    declarations: int = 0
    constraints: int = 0
    names: int = 0
    defined: int = 0
    objective: str = ""


class Instance:
    """Every name and number that it writes is its own, so none needs escaping."""

    def __init__(self, functions: dict[str, Callable[["Instance", Any, str], None]]) -> None:
        self.functions = functions
        self.declarations: dict[str, str] = {}
        self.constraints: list[str] = []
        self.objective = ""
        self.names: dict[str, str] = {}
        self.defined: dict[str, str] = {}
        self.cells: set[str] = set()
        # For errors: the expression that is being written, and the one behind each element.
        self.subject: Any = None
        self.origins: dict[str, Any] = {}

    def __copy__(self) -> Any:
        """Return an instance that can grow on its own."""
        twin = object.__new__(type(self))
        vars(twin).update({name: copy.copy(part) if isinstance(part, dict | list) else part for name, part in vars(self).items()})
        return twin

    def extent(self) -> Extent:
        return Extent(len(self.declarations), len(self.constraints), len(self.names), len(self.defined), self.objective)

    def shrink(self, to: Extent) -> None:
        """Take back all that was written since."""
        for part, size in (self.declarations, to.declarations), (self.names, to.names), (self.defined, to.defined):
            while len(part) > size:
                part.popitem()
        del self.constraints[to.constraints :]
        self.objective = to.objective

    def identifier(self, wanted: str) -> str:
        """Return the wanted name if that is a free identifier, and otherwise one like it."""
        stem = re.sub(r"[^A-Za-z0-9]+", "_", wanted).strip("_")
        name = stem if stem[:1].isalpha() else f"v{stem}"
        while name in self.declarations or name in _OPERATORS.values():
            name = f"{name}_{len(self.declarations)}"
        return name

    def declare(self, wanted: str, lower: int, upper: int) -> str:
        name = self.identifier(wanted)
        self.declarations[name] = element("var", f"{int(lower)}..{int(upper)}", id=name)
        self.origins[self.declarations[name]] = self.subject
        return name

    def name(self, variable: Any) -> str:
        if variable.name not in self.names:
            self.names[variable.name] = self.declare(variable.name, variable.lb, variable.ub)
            self.origins[self.declarations[self.names[variable.name]]] = variable
        return self.names[variable.name]

    def post(self, tag: str, *children: str, **attributes: str) -> None:
        self.constraints.append(element(tag, *children, **attributes))
        self.origins[self.constraints[-1]] = self.subject

    def require(self, condition: str) -> None:
        self.post("intension", condition if "(" in condition else f"eq({condition},1)")

    def term(self, expr: Any) -> str:
        """Spell an expression. A function that XCSP3 has as a constraint gets a variable for its result."""
        if is_constant(expr):
            return self.constant(expr)
        if isinstance(expr, NegBoolView):
            return f"not({self.name(expr._bv)})"
        if is_variable(expr):
            return self.name(expr)
        if expr.name == "wsum":
            return call(
                "add", (f"mul({self.constant(weight)},{self.term(term)})" for weight, term in zip(*expr.args, strict=True))
            )
        if expr.name == "indomain":
            values = ",".join(str(int(value)) for value in expr.args[1])
            return f"in({self.term(expr.args[0])},set({values}))" if values else "0"
        if expr.name in _OPERATORS:
            return call(_OPERATORS[expr.name], map(self.term, expr.args))
        if expr.name in self.functions:
            result = self.declare("result", *get_bounds(expr))
            self.functions[expr.name](self, expr, result)
            return result
        raise NotSupportedError(f"Tandem has no constraint or function '{expr.name}', in {expr}")

    @staticmethod
    def constant(value: Any) -> str:
        if not isinstance(value, BoolVal) and int(value) != value:
            raise NotSupportedError(f"Tandem takes only integers, not {value}")
        return str(int(value))

    def variable(self, expr: Any) -> str:
        """Spell an expression where XCSP3 takes only a variable."""
        text = self.term(expr)
        if text in self.declarations or text in self.cells:
            return text
        if text not in self.defined:
            self.defined[text] = self.declare("term", *get_bounds(expr))
            self.require(f"eq({self.defined[text]},{text})")
        return self.defined[text]

    def variables(self, exprs: Iterable[Any]) -> str:
        return " ".join(map(self.variable, exprs))

    def operand(self, expr: Any) -> str:
        """Spell an expression where XCSP3 takes a variable or an integer."""
        return self.constant(expr) if is_constant(expr) else self.variable(expr)

    def operands(self, exprs: Iterable[Any]) -> str:
        """Spell a list that may be all integers, and is otherwise all variables."""
        listed = list(exprs)
        return numbers(listed) if all(map(is_constant, listed)) else self.variables(listed)

    def terms(self, exprs: Iterable[Any]) -> str:
        """Spell a list that may hold expressions, but no bare integers."""
        return " ".join(self.variable(expr) if is_constant(expr) else self.term(expr) for expr in exprs)

    def text(self, since: Extent | None = None) -> str:
        """Spell the instance, or what it has gained."""
        since = since or Extent()
        newest = islice(reversed(self.declarations.values()), len(self.declarations) - since.declarations)
        sections = [("variables", list(newest)[::-1]), ("constraints", self.constraints[since.constraints :])]
        if optimising := self.objective != since.objective:
            sections.append(("objectives", [self.objective]))
        lines = [f'<instance format="XCSP3" type="{"COP" if optimising else "CSP"}">']
        for tag, children in sections:
            lines += [f"  <{tag}>", *(f"    {child}" for child in children), f"  </{tag}>"]
        return "\n".join([*lines, "</instance>", ""])

    def in_model_terms(self, message: str, path: str, since: Extent | None = None) -> str:
        """Reword an error about the file that holds text(since), with CPMpy's expressions and names."""
        own_names = {identifier: name for name, identifier in self.names.items()}
        place = re.search(re.escape(path) + r"(?::(\d+))?: (?:(?:intension|objective): )?", message)
        before, cause = (message[: place.start()], message[place.end() :]) if place else ("", message)
        cause = re.sub(r"\w+", lambda word: own_names.get(word[0], word[0]), cause.replace(path, "the model"))
        origin = self.origins.get(self.text(since).splitlines()[int(place[1]) - 1].strip()) if place and place[1] else None
        if origin is None:
            return before + cause
        return f"{before}in {textwrap.shorten(str(origin), _QUOTED_LENGTH, placeholder=' ...')}: {cause}"
