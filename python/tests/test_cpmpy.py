import itertools

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.expressions.utils import argval
from cpmpy.transformations.get_variables import get_variables

from tandem_csp import InputError
from tandem_csp.cpmpy import CPM_tandem, to_xcsp3

x = cp.intvar(-1, 2, shape=3, name="x")
b = cp.boolvar(shape=2, name="b")

CONSTRAINTS = [
    cp.AllDifferent(x[0], x[1] + 1, 2),
    cp.AllDifferentExcept0(x),
    cp.AllEqual(x[0], b[0], ~b[1]),
    cp.Circuit(x),
    cp.Inverse(x[:2], [x[2], b[0]]),
    cp.Table(x[:2], [[0, 1], [2, -1]]),
    cp.NegativeTable(x[:1], [[0], [2]]),
    cp.ShortTable(x[:2], [["*", 1], [0, 0]]),
    cp.Regular(x, [("a", 0, "a"), ("a", 1, "b"), ("b", 2, "a")], "a", ["a"]),
    cp.MDD(x[:2], [("r", 0, "a"), ("r", 1, "b"), ("a", 2, "t"), ("b", -1, "t")]),
    cp.Cumulative(x[:2], [2, x[2]], demand=[1, 2], capacity=2),
    cp.CumulativeOptional(x[:2], [2, 1], demand=[1, 2], capacity=2, is_present=b),
    cp.NoOverlap(x[:2], [2, 1], [x[2], x[1] + 1]),
    cp.NoOverlapOptional(x[:2], [2, x[2] + 2], is_present=b),
    cp.Precedence(x, [1, 0]),
    cp.GlobalCardinalityCount(x[:2], [0, 1], [x[2], 1], closed=True),
    cp.IncreasingStrict(x),
    cp.LexLess(x[:2], [x[2], 1]),
    cp.Xor([b[0], x[0] > 0, ~b[1]]),
    cp.IfThenElse(b[0], x[0] == 1, b[1]),
    cp.InDomain(x[0], [-1, 2]),
    cp.Element([2, x[1], 0], x[0]) == x[2],
    cp.cpm_array([[0, 1], [2, 0]])[x[0], x[1]] >= x[2],
    cp.Count(x[:2], x[2]) + cp.Among(x, [0, 2]) == cp.NValue(x),
    x[0] // x[1] + x[0] % 2 <= abs(x[2]) ** 2 - cp.max(x),
    cp.sum([2, -3, 1] * x) >= x[0] * b[0],
]


@pytest.mark.parametrize("constraint", CONSTRAINTS + [~c for c in CONSTRAINTS], ids=str)
def test_solutions_are_those_of_cpmpy(constraint):
    scope = get_variables(constraint)
    found = []
    count = cp.Model(constraint).solveAll(solver="tandem", display=lambda: found.append(tuple(v.value() for v in scope)))
    wanted = []
    for values in itertools.product(*(range(v.lb, v.ub + 1) for v in scope)):
        for v, value in zip(scope, values, strict=True):
            v._value = bool(value) if v.is_bool() else value
        if argval(constraint):
            wanted.append(values)
    assert sorted(found) == wanted and count == len(wanted)


def test_optimum_with_hint_and_time_limit():
    solver = CPM_tandem(cp.Model(cp.AllDifferent(x), maximize=cp.sum(x)))
    solver.solution_hint(x, [-1, 0, 1])
    seen = []
    assert solver.solve(time_limit=60, display=lambda: seen.append(list(x.value())))
    assert (seen[0], solver.objective_value(), solver.status().exitstatus.name) == ([-1, 0, 1], 3, "OPTIMAL")
    assert solver.solveAll() == 6


def test_core():
    solver = CPM_tandem(cp.Model(b[0].implies(x[0] > 1), (~b[1]).implies(x[0] < 1)))
    spare = cp.boolvar(name="spare")
    assert not solver.solve(assumptions=[spare, b[0], ~b[1]])
    assert sorted(map(str, solver.get_core())) == ["b[0]", "~b[1]"] and x[0].value() is None
    assert solver.solve(assumptions=[b[0]]) and x[0].value() == 2


def test_all_solutions_under_assumptions():
    solver = CPM_tandem(cp.Model(b[0].implies(x[0] > 0), b[1].implies(x[0] < 1)))
    assert (solver.solveAll(assumptions=[b[0]]), solver.solveAll(assumptions=iter(~b)), solver.solveAll()) == (2, 4, 8)
    assert solver.solveAll(assumptions=b) == 0 and len(solver.get_core()) == 2
    solver.minimize(x[0])
    assert solver.solveAll(assumptions=[b[0]]) == 1 and x[0].value() == 1
    assert solver.solveAll() == 2 and x[0].value() == -1


def test_extreme_time_limits():
    model = cp.Model(cp.AllDifferent(x), maximize=cp.sum(x))
    assert model.solveAll(solver="tandem", time_limit=float("inf")) == 6
    # No Golomb ruler this short is known, and no search refutes one.
    marks = cp.intvar(0, 670, shape=30)
    model = cp.Model(cp.IncreasingStrict(marks), cp.AllDifferent(q - p for p, q in itertools.combinations(marks, 2)))
    assert not model.solve(solver="tandem", time_limit=1e-5) and model.status().exitstatus.name == "UNKNOWN"


wide = cp.intvar(0, 2**40, shape=2, name="wide")


@pytest.mark.parametrize(
    "model, keywords, message",
    [
        (cp.Model(x[0] > 0, wide[0] * wide[1] > 5), {}, r"^in .*wide\[0\].*wide\[1\].* > 5: its value could exceed"),
        (cp.Model(x[0] > 0, minimize=wide[0] * wide[1]), {}, r"^in .*wide\[0\].*wide\[1\].*: its value could exceed"),
        (cp.Model(cp.intvar(0, 2**62, name="a b") > 0), {}, "^in a b: .*magnitude"),
        (cp.Model(x[0] > 0), {"gap": 0.1}, "^target and gap need an objective$"),
        (cp.Model(x[0] > 0), {"sat_solve": "gini"}, r"^unknown keyword sat_solve; did you mean sat_solver\?$"),
        (cp.Model(x[0] > 0), {"num_search_workers": 8}, "^unknown keyword num_search_workers$"),
        (cp.Model(x[0] > 0), {"threads": "two"}, '^threads cannot be "two"$'),
        (cp.Model(x[0] > 0), {"sample": 1, "gap": 0.1}, "^gap and sample do not go together$"),
        (cp.Model(x[0] > 0), {"assumptions": [x[0] > 1]}, r"x\[0\] > 1 is not"),
    ],
)
def test_errors_speak_of_the_model(model, keywords, message):
    with pytest.raises(InputError, match=message):
        model.solve(solver="tandem", **keywords)


def test_globals_stay_global_and_names_stay_text():
    odd = [cp.intvar(0, 2, name=name) for name in ['a<b>&"', "a b", "add", "é"]]
    assert "<allDifferent>" in to_xcsp3(cp.Model(cp.AllDifferent(odd[:3])))
    assert cp.Model(cp.AllDifferent(odd[:3]), odd[3] == 1).solveAll(solver="tandem") == 6


def test_missing_constraint_is_named():
    with pytest.raises(NotSupportedError, match="AddAutomaton"):
        CPM_tandem(cp.Model(DirectConstraint("AddAutomaton", (x,))))
