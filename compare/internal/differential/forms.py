"""A function for each kind of constraint that PyCSP3 writes and the checker judges."""

from __future__ import annotations

from collections.abc import Callable

import pycsp3 as p
from draw import Constraint, Draw, Term
from pycsp3.functions import Mdd


def arithmetic(d: Draw, depth: int) -> Term:
    if depth == 0:
        return d.cell()
    x, y, k = arithmetic(d, depth - 1), arithmetic(d, d.number(0, depth - 1)), d.pick([-2, 2, 3])
    ways: list[Callable[[], Term]] = [
        lambda: x + y, lambda: x - y, lambda: x * y, lambda: x + k, lambda: k - x, lambda: x * k, lambda: x // k,
        lambda: x % k, lambda: x**2, lambda: -x, lambda: p.abs(x), lambda: p.abs(x - y), lambda: p.min(x, y),
        lambda: p.max(x, y, k), lambda: p.ift(x > 0, y, k), lambda: p.Product(d.line(2)),
    ]  # fmt: skip
    return d.pick(ways)()


def comparison(d: Draw) -> Term:
    if d.chance(15):
        return d.pick([p.belong, p.not_belong])(d.cell(), d.pick([d.some_values(), range(1, 12)]))
    right = d.value() if d.chance(50) else arithmetic(d, d.number(0, 1))
    return p.expr(d.pick(["lt", "le", "ge", "gt", "eq", "ne"]), arithmetic(d, d.number(0, 2)), right)


def intension(d: Draw) -> Constraint:
    a, b, c = comparison(d), comparison(d), comparison(d)
    ways: list[Callable[[], Term]] = [
        lambda: a, lambda: a, lambda: a | b, lambda: a & b, lambda: a ^ b, lambda: ~(a | b), lambda: p.imply(a, b),
        lambda: p.xor(a, b, c), lambda: p.iff(a, b, c), lambda: p.either(a, p.both(b, c)),
    ]  # fmt: skip
    return d.pick(ways)()


def table(d: Draw) -> Constraint:
    scope = d.line(d.number(1, 3))
    if len(scope) == 1:
        return p.Table(scope=scope, **{d.pick(["supports", "conflicts"]): d.some_values()})
    cells = [*d.values, *d.values, p.ANY, 7]
    tuples = [tuple(d.pick(cells) for _ in scope) for _ in range(d.number(1, 6))]
    return p.Table(scope=scope, **{d.pick(["supports", "conflicts"]): tuples})


def state_names(d: Draw) -> list[str]:
    return d.pick([["a", "b", "c"], ["0", "1", "01"], ["q.0", "q+1", "q-2"], ["1x2", "v1", "é"]])


def regular(d: Draw) -> Constraint:
    states = state_names(d)
    arcs = sorted({(d.pick(states), d.value(), d.pick(states)) for _ in range(8)})
    automaton = p.Automaton(start=arcs[0][0], transitions=arcs, final=[d.pick(arcs)[2], d.pick(arcs)[2]])
    return p.Regular(scope=d.line(), automaton=automaton)


def mdd(d: Draw) -> Constraint:
    first, second, last = state_names(d)
    arcs = [("r", d.values[0], first), ("r", d.values[1], second), (first, d.value(), last), (second, d.value(), last)]
    return Mdd(scope=d.line(3), mdd=p.MDD(arcs + [(last, value, "t") for value in d.some_values()]))


def all_different(d: Draw) -> Constraint:
    excepting = d.some_values() if d.chance(35) else None
    if d.chance(70):
        return p.AllDifferent(d.terms()[:3], excepting=excepting)
    return p.AllDifferent(d.matrix(2, 2, d.values), excepting=excepting, matrix=True)


def all_different_lists(d: Draw) -> Constraint:
    lists = d.matrix(d.number(2, 3), 2, range(2))
    return p.AllDifferentList(lists, excepting=(0, d.number(0, 1)) if d.chance(40) else None)


def all_equal(d: Draw) -> Constraint:
    return p.AllEqual(d.terms(), excepting=d.value() if d.chance(30) else None)


def ordered(d: Draw) -> Constraint:
    cells = d.line()
    n = len(cells) - 1
    lengths = d.pick([None, None, d.numbers(n, -1, 1), [d.scalar(range(2)) for _ in range(n)]])
    return d.pick([p.Increasing, p.Decreasing])(cells, strict=d.chance(25), lengths=lengths)


def lex(d: Draw) -> Constraint:
    order, strict = d.pick([p.LexIncreasing, p.LexDecreasing]), d.chance(40)
    if d.chance(25):
        return order(d.line(3), [d.value() for _ in range(3)], strict=strict)
    rows, columns = d.pick([(2, 2), (2, 3), (3, 2), (3, 1)])
    return order(d.matrix(rows, columns, range(2)), strict=strict, matrix=d.chance(50))


def precedence(d: Draw) -> Constraint:
    if d.chance(40):
        return p.Precedence(d.line(4))
    return p.Precedence(d.line(4), values=d.random.sample(d.values, 2), covered=d.chance(40))


def summed(d: Draw) -> Term:
    cells = d.line()
    ways: list[Callable[[], Term]] = [
        lambda: p.Sum(d.terms()),
        lambda: p.Sum(p.cp_array(cells) * d.numbers(len(cells), -3, -1)),
        lambda: p.Sum(x * k for x, k in zip(cells, d.numbers(len(cells), 1, 3), strict=True)),
        lambda: p.Sum(p.cp_array(d.line(2)) * d.line(2)),
        lambda: p.Hamming(d.line(2), d.line(2)),
    ]
    return d.pick(ways)()


def quantity(d: Draw) -> Term:
    """Returns a constraint that lacks its condition."""
    rank = d.pick([None, p.TypeRank.FIRST, p.TypeRank.LAST])
    ways: list[Callable[[], Term]] = [
        lambda: summed(d),
        lambda: summed(d),
        lambda: p.Count(d.terms(), values=d.some_values()),
        lambda: p.Count(d.line(), value=d.cell()),
        lambda: p.NValues(d.terms()),
        lambda: p.NValues(d.line(), excepting=d.value()),
        lambda: d.pick([p.Minimum, p.Maximum])(d.terms()),
        lambda: d.pick([p.MinimumArg, p.MaximumArg])(d.terms(), rank=rank),
        lambda: p.cp_array(d.line(3))[d.scalar(range(3))],
        lambda: p.cp_array(d.numbers(3, 0, 2))[d.scalar(range(3))],
    ]
    return d.pick(ways)()


def conditioned(d: Draw) -> Constraint:
    return d.compared(quantity(d), 0, 2)


def existence(d: Draw) -> Constraint:
    if d.chance(30):
        return p.Exist(d.line(3), value=d.value(), reified_by=d.scalar(range(2)))
    if d.chance(20):
        return d.pick([p.AllHold, p.AnyHold, p.NoneHold])(x > d.values[0] for x in d.line(3))
    if d.chance(20):
        return p.NotAllEqual(d.line())
    return d.pick([p.Exist, p.NotExist, p.ExactlyOne, p.AtLeastOne, p.AtMostOne])(d.line(3), value=d.value())


def cardinality(d: Draw) -> Constraint:
    amounts: list[Callable[[], Term]] = [lambda: d.number(0, 2), lambda: range(d.number(0, 1), 3), lambda: d.scalar(range(3))]
    amount = d.pick(amounts)
    return p.Cardinality(d.line(), occurrences={value: amount() for value in d.some_values()}, closed=d.chance(30))


def element_matrix(d: Draw) -> Constraint:
    rows, columns = d.pick([(2, 2), (2, 3), (3, 1), (2, 1), (3, 2)])
    cells = d.matrix(rows, columns, range(2)) if d.chance(75) else [d.numbers(columns, 0, 2) for _ in range(rows)]
    row, column = d.array([2], lambda i: range([rows, columns][i]))
    return d.compared(p.cp_array(cells)[row][column], 0, 1)


def channel(d: Draw) -> Constraint:
    ways: list[Callable[[], Constraint]] = [
        lambda: p.Channel(d.fresh(4, range(4))),
        lambda: p.Channel(d.fresh(d.number(2, 3), range(3)), d.fresh(3, range(3))),
        lambda: p.Channel(d.fresh(3, range(2)), d.scalar(range(3))),
    ]
    return d.pick(ways)()


def no_overlap(d: Draw) -> Constraint:
    zero_ignored = d.chance(65)
    if d.chance(50):
        # Whole matrices, flattened, read like boxes but are tasks.
        origins, lengths = p.flatten(d.array([2, 2], range(4))), p.flatten(d.array([2, 2], range(1, 2)))
        if d.chance(60):
            origins, lengths = d.fresh(3, range(4)), d.pick([d.numbers(3, 0, 2), d.fresh(3, range(2))])
        return p.NoOverlap(origins=origins, lengths=lengths, zero_ignored=zero_ignored)
    boxes, dimensions = d.pick([(2, 2), (3, 2), (2, 3)])
    sides = [d.numbers(dimensions, 0, 2) for _ in range(boxes)]
    if boxes * dimensions == 4 and d.chance(50):
        sides = d.matrix(boxes, dimensions, range(2))
    corners = d.matrix(boxes, dimensions, range(2))
    return p.NoOverlap(origins=[tuple(c) for c in corners], lengths=[tuple(s) for s in sides], zero_ignored=zero_ignored)


def cumulative(d: Draw) -> Constraint:
    lengths, heights, ends = d.numbers(3, 0, 2), d.numbers(3, 1, 2), None
    way = d.number(0, 4)
    if way == 0:
        lengths = d.fresh(3, range(2))
    elif way == 1:
        heights = d.fresh(3, range(1, 3))
    elif way == 2:
        ends = d.fresh(3, range(1, 4))
    load = p.Cumulative(origins=d.line(3), lengths=lengths, ends=ends, heights=heights)
    return load <= d.number(1, 3) if d.chance(60) else d.compared(load, 0, 3)


def bin_packing(d: Draw) -> Constraint:
    bins, sizes = d.fresh(4, range(3)), d.numbers(4, 1, 3)
    ways: list[Callable[[], Constraint]] = [
        lambda: d.compared(p.BinPacking(bins, sizes=sizes), 2, 5),
        lambda: p.BinPacking(bins, sizes=sizes, limits=d.numbers(3, 2, 5)),
        lambda: p.BinPacking(bins, sizes=sizes, limits=d.fresh(3, range(3, 5))),
        lambda: p.BinPacking(bins, sizes=sizes, loads=d.fresh(3, range(2, 4))),
    ]
    return d.pick(ways)()


def knapsack(d: Draw) -> Constraint:
    limit = d.pick([d.number(2, 6), d.scalar(range(3))])
    return d.compared(p.Knapsack(d.line(3), weights=d.numbers(3, 1, 3), wlimit=limit, profits=d.numbers(3, 1, 3)), 1, 5)


def flow(d: Draw) -> Constraint:
    first, supply = d.number(0, 1), d.number(0, 2)
    arcs = [(first + tail, first + head) for tail, head in [(0, 1), (1, 2), (0, 2), (2, 1)]]
    return d.compared(p.Flow(d.fresh(4, range(3)), balance=[supply, 0, -supply], arcs=arcs, weights=d.numbers(4, 1, 2)), 1, 5)


def circuit(d: Draw) -> Constraint:
    return p.Circuit(d.fresh(4, range(4)), size=d.pick([None, None, 3, d.scalar(range(2, 5))]))


def clause(d: Draw) -> Constraint:
    return p.Clause(d.fresh(3, range(2)), phases=[d.chance(50) for _ in range(3)])


def instantiation(d: Draw) -> Constraint:
    return [x == d.value() for x in d.line(3)]


def slide(d: Draw) -> Constraint:
    cells, n = d.cells, len(d.cells)
    step, circular = d.pick([1, 1, 2]), d.chance(40)
    if d.chance(30):
        lanes = [cells[:2], cells[2:4]] if d.chance(50) else None
        if lanes:
            return p.Slide(lanes, expression="le(%0,%1)", offset=[1, 1], circular=circular)
        return p.Slide(cells, expression="le(%0,add(%1,%2))", offset=step, collect=3, circular=circular)
    starts = range(0, n if circular else n - 1, step)
    if d.chance(50):
        return p.Slide(cells[i] <= cells[(i + 1) % n] for i in starts)
    tuples = [(d.value(), d.value()) for _ in range(5)]
    return p.Slide(p.Table(scope=(cells[i], cells[(i + 1) % n]), supports=tuples) for i in starts)


def symbolic(d: Draw) -> Constraint:
    words = d.pick([["a", "b", "c"], ["red", "dark-red", "c0"], ["1", "01", "a"], ["a.b", "a+b", "é"], ["x0", "x1", "v2"]])
    s = d.array([3], set(words))
    ways: list[Callable[[], Constraint]] = [
        lambda: p.Table(scope=s[:2], supports=[(d.pick(words), d.pick([*words, "nowhere"])) for _ in range(4)]),
        lambda: p.Table(scope=s[0], conflicts=[d.pick(words), "nowhere"]),
        lambda: p.AllDifferent(s),
        lambda: [s[0] != s[1], s[1] == s[2]],
    ]
    if words[0] == "a" or words[0] == "red":
        ways.append(lambda: [(s[i] == d.pick(words)) | (s[2] != words[0]) for i in range(2)])
    return d.pick(ways)()


# These give one constraint, and so can be parts of another.
SINGLE: list[Callable[[Draw], Constraint]] = [
    intension, intension, table, mdd, all_different, all_different_lists, all_equal, ordered, lex, precedence,
    conditioned, conditioned, conditioned, conditioned, existence, cardinality, element_matrix, element_matrix, channel,
    no_overlap, no_overlap, cumulative, bin_packing, knapsack, flow, circuit, clause,
]  # fmt: skip
# These declare few variables, so that several fit in one model.
LIGHT: list[Callable[[Draw], Constraint]] = [
    intension, table, all_equal, ordered, precedence, conditioned, conditioned, existence, cardinality, mdd, knapsack,
]  # fmt: skip


def meta(d: Draw, depth: int = 1) -> Constraint:
    def part() -> Constraint:
        return meta(d, depth - 1) if depth > 0 and d.chance(20) else d.pick(LIGHT)(d)

    any_part = d.pick(SINGLE)(d) if depth > 0 else part()
    ways: list[Callable[[], Constraint]] = [
        lambda: d.pick([p.And, p.Or, p.Xor, p.Iff])(any_part, part(), meta=True),
        lambda: d.pick([p.And, p.Or, p.Xor])(part(), any_part, part(), meta=True),
        lambda: p.Not([any_part], meta=True),
        lambda: p.If(part(), Then=any_part, meta=True),
        lambda: p.If(any_part, Then=part(), Else=part(), meta=True),
    ]
    return d.pick(ways)()


def mixed(d: Draw) -> Constraint:
    """Leaves it to PyCSP3 to choose between new variables and a meta-constraint."""
    ways: list[Callable[[], Constraint]] = [
        lambda: comparison(d) | d.pick([lex, conditioned, all_equal, cardinality, precedence])(d),
        lambda: p.If(comparison(d), Then=conditioned(d), Else=comparison(d)),
        lambda: quantity(d) + d.cell() <= quantity(d),
        lambda: p.Match(d.cell(), Cases={value: comparison(d) for value in d.some_values()}),
    ]
    return d.pick(ways)()


def grouped(d: Draw) -> Constraint:
    """Repeats a form, with the same choices but on other cells and values."""
    form, state, cells, values = d.pick(LIGHT), d.random.getstate(), d.cells, d.values
    members = []
    for turn in range(d.number(2, 3)):
        d.random.setstate(state)
        d.cells = [cells[(i + turn) % len(cells)] for i in range(len(cells))]
        d.values = values[::-1] if turn == 2 else values
        members.append(form(d))
    d.cells, d.values = cells, values
    return members


def varied(d: Draw) -> Constraint:
    """Makes a group whose members differ in the length of a list and in a condition."""
    function, sets = d.pick([p.Sum, p.Maximum, p.NValues]), d.chance(40)
    parts = [function(d.line()) for _ in range(2)]
    return [part.among(d.pick([range(1, 3), {0, 2}])) if sets else part <= d.number(1, 3) for part in parts]


ALL = [*SINGLE, regular, regular, instantiation, slide, slide, symbolic, symbolic, varied, *[meta, mixed, grouped] * 4]
