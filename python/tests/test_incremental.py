import itertools
import multiprocessing
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.globalconstraints import DirectConstraint
from cpmpy.tools.explain import mus_native

import tandem_csp as tandem
from tandem_csp import InputError, InternalError, Solver, Status
from tandem_csp._connection import pool
from tandem_csp.cpmpy import CPM_tandem, to_xcsp3


def pair(most=9):
    solver = Solver()
    solver.add(variables=f'<array id="x" size="[2]"> 0..{most} </array>', constraints="<intension> lt(x[0],x[1]) </intension>")
    solver.add(objective="<maximize> x[0] </maximize>")
    return solver


def ruler():
    """Solutions come at once, and a proof never does."""
    x = cp.intvar(0, 2000, shape=20, name="x")
    return cp.Model(cp.IncreasingStrict(x), cp.AllDifferent(b - a for a, b in itertools.combinations(x, 2)), minimize=x[-1])


def test_a_model_grows():
    with pair() as solver:
        assert solver.solve().solution["x"] == [8, 9]
        solver.add(variables='<var id="y"> 0..3 </var>', constraints="<intension> eq(y,x[1]) </intension>")
        result = solver.solve()
        assert (result.status, result.cost, result.bound, result.gap) == (Status.OPTIMAL, 2, 2, 0)
        assert solver.solve(assume={"x[0]": 1, "y": 0}).conflict == ["y=0"]
    with pytest.raises(InputError, match="closed"):
        solver.solve()


def test_errors_leave_the_solver_as_it_was():
    solver = pair()
    with pytest.raises(InputError, match="z"):
        solver.add(constraints="<intension> eq(x[0],0) </intension> <intension> eq(z,0) </intension>")
    with pytest.raises(InputError, match='"z" is not a variable'):
        solver.solve(assume={"z": 1})
    with pytest.raises(ZeroDivisionError):
        solver.solve(on_solution=lambda _: 1 / 0)
    assert solver.solve().cost == 8


def test_a_killed_process_costs_one_call():
    solver = pair()
    pool._idle[-1].process.kill()
    pool._idle[-1].process.wait()
    with pytest.raises(InternalError, match="process was killed"):
        solver.solve()
    assert solver.solve().cost == 8

    solver = Solver(to_xcsp3(ruler()))
    process = pool._idle[-1].process
    with pytest.raises(InternalError, match="process was killed"):
        solver.solve(on_solution=lambda _: process.kill())


def best_of(most):
    return pair(most).solve().cost


def test_many_solvers_threads_and_forks():
    solvers = [pair(most) for most in range(1, 12)]
    assert [solver.solve().cost for solver in solvers] == list(range(11)) and len(pool._idle) < len(solvers)
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map(best_of, range(1, 5)) == list(range(4))
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(lambda solver: solver.solve().cost, solvers)) == list(range(11))


def test_the_process_ends_with_its_parent(tmp_path):
    (tmp_path / "ruler.xml").write_text(to_xcsp3(ruler()))
    # The solver's process inherits the test's pipe for its errors, which thus ends only when that process does.
    program = """
import os, signal, sys, tempfile, tandem_csp
tempfile.TemporaryFile = lambda: sys.stderr
tandem_csp.Solver(open("ruler.xml").read()).solve(on_solution=lambda _: os.kill(os.getpid(), signal.SIGKILL))
"""
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, timeout=600).returncode == -9


def test_stop_and_go_on(ctrl_c):
    solver = Solver(to_xcsp3(ruler()))
    first = solver.solve(on_solution=lambda _: True)
    assert first.status is Status.SATISFIABLE and not first.interrupted
    costs = []
    second = solver.solve(on_solution=lambda found: costs.append(found.cost) or ctrl_c())
    assert second.interrupted and second.cost <= costs[0] == first.cost


@pytest.mark.parametrize("lasting", [True, False])
def test_the_log_and_the_bounds_come_during_the_run(lasting, capsys):
    model, logs, bounds = ruler(), [], []

    def watch(bound):
        logs.append(capsys.readouterr().err)
        bounds.append(bound)
        return "solution" in "".join(logs)

    def enough(_):
        logs.append(capsys.readouterr().err)
        return bool(bounds)

    options = {} if lasting else {"engine": "hybrid"}
    assert model.solve(solver="tandem", verbose=True, on_bound=watch, on_solution=enough, **options)
    status = model.status()
    assert "seconds" in logs[0] and 19 <= bounds[0] <= status.bound < model.objective_value()
    assert 0 < status.gap < 1


@pytest.mark.parametrize("options", [{}, {"engine": "hybrid"}])
def test_a_result_has_statistics(options):
    x = cp.intvar(0, 9, shape=3)
    model = cp.Model(cp.AllDifferent(x), maximize=cp.sum(x))
    assert model.solve(solver="tandem", threads=1, **options) and model.status().stats


def test_cpmpy_outlives_errors():
    x, wide = cp.intvar(0, 5, name="x"), cp.intvar(0, 2**40, shape=2, name="wide")
    solver = CPM_tandem(cp.Model(maximize=x))
    with pytest.raises(InputError, match=r"^in .*wide\[0\].*could exceed"):
        solver += [x < 2, wide[0] * wide[1] > 5]
    with pytest.raises(NotSupportedError):
        solver += [x < 3, DirectConstraint("AddAutomaton", (x,))]
    with pytest.raises(InputError, match="could exceed"):
        solver.minimize(wide[0] * wide[1])
    assert solver.solve() and x.value() == 5
    solver += x != 5
    assert solver.solve() and x.value() == 4 and solver.solveAll() == 1


def test_cpmpy_blocks_each_solution():
    x = cp.intvar(0, 3, shape=4)
    solver, seen = CPM_tandem(cp.Model(cp.AllDifferent(x))), []
    while solver.solve():
        seen.append(tuple(x.value()))
        solver += cp.any(x != x.value())
    assert sorted(seen) == list(itertools.permutations(range(4)))


def test_explanations_keep_descriptions_and_shapes(tmp_path):
    shift = cp.intvar(0, 2, shape=(2, 3), name="shift")
    rules = [cp.AllDifferent(shift[1]), shift[0, 0] == 1, cp.Count(shift[1], 0) == 0]
    rules[0].set_description('Ann\'s <days> & "nights"')
    assert {str(rule) for rule in mus_native(rules, solver="tandem")} == {str(rules[0]), str(rules[2])}
    path = tmp_path / "roster.xml"
    path.write_text(to_xcsp3(cp.Model(rules), arrays=True))
    first = tandem.explain(path).members[0]
    assert "shift[1]" in first.text and "Ann's <days> &" in first.label
    path.write_text(to_xcsp3(cp.Model(rules[:2]), arrays=True))
    assert tandem.solve(path).solution["shift"][0] == [1, None, None]
