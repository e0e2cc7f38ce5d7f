"""CPMpy's global constraints and functions as those of XCSP3."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import cpmpy
from cpmpy.expressions.utils import get_bounds

from ._instance import Instance, element, numbers

Poster = Callable[[Instance, Any], None]


def _equals(result: str) -> str:
    return element("condition", f"(eq,{result})")


def _element(out: Instance, expr: Any, result: str) -> None:
    items, index = expr.args
    out.post("element", element("list", out.operands(items)), element("index", out.variable(index)), element("value", result))


def _nd_element(out: Instance, expr: Any, result: str) -> None:
    items, *indexes = expr.args
    position = 0
    for index, extent in zip(indexes, items.shape, strict=True):
        out.require(f"in({out.term(index)},set({','.join(map(str, range(extent)))}))")
        position = position * extent + index
    listed = element("list", out.operands(items.flat))
    out.post("element", listed, element("index", out.variable(position)), element("value", result))


def _count(out: Instance, expr: Any, result: str) -> None:
    items, wanted = expr.args
    values = numbers(wanted) if expr.name == "among" else out.operand(wanted)
    out.post("count", element("list", out.terms(items)), element("values", values), _equals(result))


def _nvalue(out: Instance, expr: Any, result: str) -> None:
    out.post("nValues", element("list", out.terms(expr.args)), _equals(result))


def _nvalue_except(out: Instance, expr: Any, result: str) -> None:
    items, excepted = expr.args
    out.post("nValues", element("list", out.terms(items)), element("except", numbers([excepted])), _equals(result))


FUNCTIONS: dict[str, Callable[[Instance, Any, str], None]] = {
    "element": _element,
    "nd_element": _nd_element,
    "count": _count,
    "among": _count,
    "nvalue": _nvalue,
    "nvalue_except": _nvalue_except,
}


def _all(tag: str) -> Poster:
    return lambda out, c: out.post(tag, element("list", out.terms(c.args))) if len(c.args) > 1 else None


def _all_different_except(out: Instance, c: Any) -> None:
    items, excepted = c.args
    if len(items) > 1:
        out.post("allDifferent", element("list", out.terms(items)), element("except", numbers(excepted)))


def _table(tag: str) -> Poster:
    def post(out: Instance, c: Any) -> None:
        scope, rows = c.args
        cells = [["*" if isinstance(cell, str) else str(int(cell)) for cell in row] for row in rows]
        if len(scope) == 1:
            lower, upper = get_bounds(scope[0])
            tuples = f"{lower}..{upper}" if ["*"] in cells else numbers(sorted({int(row[0]) for row in cells}))
        else:
            tuples = "".join(f"({','.join(row)})" for row in cells)
        out.post("extension", element("list", out.variables(scope)), element(tag, tuples))

    return post


def _automaton(out: Instance, word: Sequence[Any], arcs: Iterable[Sequence[Any]], start: Any, finals: Sequence[Any]) -> None:
    states: dict[Any, str] = {}

    def state(label: Any) -> str:
        return states.setdefault(label, f"q{len(states)}")

    transitions = "".join(f"({state(source)},{int(value)},{state(target)})" for source, value, target in arcs)
    ends = element("start", state(start)), element("final", *map(state, finals))
    out.post("regular", element("list", out.variables(word)), element("transitions", transitions), *ends)


def _mdd(out: Instance, c: Any) -> None:
    arcs = [(source, value, target) for source, targets in c.mapping.items() for value, target in targets.items()]
    _automaton(out, c.args[0], arcs, c.root_node, [c.sink_node])


def _circuit(out: Instance, c: Any) -> None:
    out.post("circuit", element("list", out.variables(c.args)))
    # In XCSP3, a node that is its own successor is left out of the circuit.
    for node, successor in enumerate(c.args):
        out.require(f"ne({out.variable(successor)},{node})")


def _lists(tag: str, *others: str) -> Poster:
    def post(out: Instance, c: Any) -> None:
        if len(c.args) > 1:
            out.post(tag, *(element("list", out.variables(items)) for items in c.args), *others)

    return post


def _ordered(operator: str) -> Poster:
    def post(out: Instance, c: Any) -> None:
        if len(c.args) > 1:
            out.post("ordered", element("list", out.variables(c.args)), element("operator", operator))

    return post


def _precedence(out: Instance, c: Any) -> None:
    items, values = c.args
    if len(values) > 1:
        out.post("precedence", element("list", out.variables(items)), element("values", numbers(values)))


def _cardinality(out: Instance, c: Any) -> None:
    items, values, occurrences = c.args
    listed = element("values", numbers(values), closed=str(bool(c.closed)).lower())
    out.post("cardinality", element("list", out.variables(items)), listed, element("occurs", out.operands(occurrences)))


def _when_present(out: Instance, amounts: Sequence[Any], presences: Sequence[Any]) -> str:
    """Spell lengths or heights. CPMpy forbids negative ones, and an absent task has none."""
    effective = [amount if present is True else amount * present for amount, present in zip(amounts, presences, strict=True)]
    for amount in effective:
        if get_bounds(amount)[0] < 0:
            out.require(f"ge({out.term(amount)},0)")
    return out.operands(cpmpy.max([amount, 0]) if get_bounds(amount)[0] < 0 else amount for amount in effective)


def _tasks(out: Instance, arguments: Sequence[Any], presences: Sequence[Any]) -> list[str]:
    starts, lengths, *ends = arguments
    for start, length, end, present in zip(starts, lengths, ends[0], presences, strict=True) if ends else []:
        ends_right = f"eq(add({out.term(start)},{out.term(length)}),{out.term(end)})"
        out.require(ends_right if present is True else f"imp({out.term(present)},{ends_right})")
    return [element("origins", out.variables(starts)), element("lengths", _when_present(out, lengths, presences))]


def _split_presences(c: Any) -> tuple[Sequence[Any], Sequence[Any]]:
    return (c.args[:-1], c.args[-1]) if c.name.endswith("_optional") else (c.args, [True] * len(c.args[0]))


def _no_overlap(out: Instance, c: Any) -> None:
    out.post("noOverlap", *_tasks(out, *_split_presences(c)))


def _cumulative(out: Instance, c: Any) -> None:
    (*times, demands, capacity), presences = _split_presences(c)
    heights = element("heights", _when_present(out, demands, presences))
    out.post("cumulative", *_tasks(out, times, presences), heights, element("condition", f"(le,{out.operand(capacity)})"))


CONSTRAINTS: dict[str, Poster] = {
    "alldifferent": _all("allDifferent"),
    "alldifferent_except_0": _all_different_except,
    "alldifferent_except_n": _all_different_except,
    "allequal": _all("allEqual"),
    "table": _table("supports"),
    "short_table": _table("supports"),
    "negative_table": _table("conflicts"),
    "regular": lambda out, c: _automaton(out, *c.args),
    "mdd": _mdd,
    "circuit": _circuit,
    "inverse": _lists("channel"),
    "increasing": _ordered("le"),
    "strictly_increasing": _ordered("lt"),
    "decreasing": _ordered("ge"),
    "strictly_decreasing": _ordered("gt"),
    "lex_less": _lists("lex", element("operator", "lt")),
    "lex_lesseq": _lists("lex", element("operator", "le")),
    "lex_chain_less": _lists("lex", element("operator", "lt")),
    "lex_chain_lesseq": _lists("lex", element("operator", "le")),
    "precedence": _precedence,
    "gcc": _cardinality,
    "no_overlap": _no_overlap,
    "no_overlap_optional": _no_overlap,
    "cumulative": _cumulative,
    "cumulative_optional": _cumulative,
}
