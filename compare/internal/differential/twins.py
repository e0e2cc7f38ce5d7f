"""The constraints that PyCSP3 writes but the checker cannot judge, each with its meaning."""

from __future__ import annotations

import operator
from collections.abc import Callable

import pycsp3 as p
from draw import Constraint, Draw, Term
from forms import state_names

Test = Callable[[int, list[int]], bool]
RELATIONS = [(p.ne, operator.ne), (p.lt, operator.lt), (p.le, operator.le), (p.ge, operator.ge), (p.gt, operator.gt)]


def restriction(d: Draw) -> tuple[Term, Test]:
    """Returns a restriction of one value, and its test of a value in a tuple."""
    k, (sign, relation) = d.value(), d.pick(RELATIONS)
    ways: list[tuple[Term, Test]] = [
        (k, lambda v, _: v == k),
        (sign(k), lambda v, _: bool(relation(v, k))),
        (range(k, k + 2), lambda v, _: k <= v <= k + 1),
        ((k, k + 2), lambda v, _: v == k or v == k + 2),
        (p.complement(range(k, k + 2)), lambda v, _: not k <= v <= k + 1),
        (p.complement(k, k + 2), lambda v, _: v != k and v != k + 2),
    ]
    return d.pick(ways)


def hybrid_table(d: Draw) -> Constraint:
    def cell(column: int) -> tuple[Term, Test]:
        i, j = (column + 1) % 3, (column + 2) % 3
        sign, relation = d.pick([*RELATIONS, (p.eq, operator.eq)])
        ways: list[tuple[Term, Test]] = [
            (p.ANY, lambda v, t: True),
            (sign(p.col(i)), lambda v, t: bool(relation(v, t[i]))),
            (sign(p.col(i) - 1), lambda v, t: bool(relation(v, t[i] - 1))),
            (sign(2 - p.col(i)), lambda v, t: bool(relation(v, 2 - t[i]))),
            (sign(p.col(i) + p.col(j)), lambda v, t: bool(relation(v, t[i] + t[j]))),
        ]
        return d.pick(ways) if d.chance(40) else restriction(d)

    scope, rows = d.line(3), [[cell(column) for column in range(3)] for _ in range(d.number(1, 3))]
    return d.meaning(
        scope,
        lambda t: any(all(test(v, t) for v, (_, test) in zip(t, row, strict=True)) for row in rows),
        lambda: p.Table(scope=scope, supports=[tuple(written for written, _ in row) for row in rows]),
    )


def regular(d: Draw, scope: list[Term], arcs: list[tuple[str, tuple[Term, Test], str]], final: str) -> Constraint:
    start = arcs[0][0]

    def accepts(word: list[int]) -> bool:
        reached = [start]
        for value in word:
            reached = [to for source, (_, test), to in arcs if reached.count(source) and test(value, word)]
        return reached.count(final) > 0

    transitions = [(source, label, to) for source, (label, _), to in arcs]
    automaton = p.Automaton(start=start, transitions=transitions, final=final)
    return d.meaning(scope, accepts, lambda: p.Regular(scope=scope, automaton=automaton))


def labelled_automata(d: Draw) -> Constraint:
    """Two of them form a group, whose arguments hold their final states."""
    states = state_names(d)
    arcs = [(d.pick(states), restriction(d), d.pick(states)) for _ in range(6)]
    return [regular(d, d.line(3), arcs, arc[2]) for arc in arcs[: d.number(1, 2)]]


def all_equal_lists(d: Draw) -> Constraint:
    lists, excepted = d.matrix(3, 2, range(2)), d.pick([None, (0, 1)])
    return d.meaning(
        p.flatten(lists),
        lambda t: len({(t[i], t[i + 1]) for i in (0, 2, 4)} - {excepted}) <= 1,
        lambda: p.AllEqualList(lists, excepting=excepted),
    )


def oblong_matrix(d: Draw) -> Constraint:
    rows, columns = d.pick([(2, 3), (3, 2), (3, 1), (1, 3)])
    matrix = d.matrix(rows, columns, range(3))

    def different(t: list[int]) -> bool:
        lines = [t[i * columns : (i + 1) * columns] for i in range(rows)] + [t[j::columns] for j in range(columns)]
        return all(len(set(line)) == len(line) for line in lines)

    return d.meaning(p.flatten(matrix), different, lambda: p.AllDifferent(matrix, matrix=True))


def circuit_from_one(d: Draw) -> Constraint:
    successors, size = d.fresh(4, range(1, 5)), d.pick([None, 3])

    def is_circuit(t: list[int]) -> bool:
        members = [node for node in range(1, 5) if t[node - 1] != node]
        walk = members[:1]
        for _ in members:
            walk.append(t[walk[-1] - 1])
        return len(members) == (size or len(members)) > 0 and sorted(walk[1:]) == members and walk[0] == walk[-1]

    return d.meaning(successors, is_circuit, lambda: p.Circuit(successors, start_index=1, size=size))


def refutation(d: Draw) -> Constraint:
    scope, value = d.line(), d.value()
    return [d.meaning(scope, lambda t: t.count(value) == 0, lambda: p.cp_array(scope) != value)]


def scattered_occurrences(d: Draw) -> Constraint:
    scope, value = d.line(), d.value()
    return d.meaning(scope, lambda t: t.count(value) % 2 == 0, lambda: p.Cardinality(scope, occurrences={value: [0, 2, 4]}))


ALL = [
    hybrid_table, hybrid_table, labelled_automata, labelled_automata, all_equal_lists, oblong_matrix, circuit_from_one,
    refutation, scattered_occurrences,
]  # fmt: skip
