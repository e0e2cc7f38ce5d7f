import subprocess
import sys

import pytest

PRELUDE = "from pycsp3 import *\nfrom tandem_csp.pycsp3 import solve\n"


@pytest.fixture
def run(tmp_path):
    """PyCSP3 reads a model's source and changes built-in types, so each model gets its own file and process."""

    def last_line(source):
        (tmp_path / "model.py").write_text(PRELUDE + source)
        done = subprocess.run([sys.executable, "model.py"], cwd=tmp_path, capture_output=True, text=True)
        return (done.stderr or done.stdout).splitlines()[-1]

    return last_line


def test_optimum(run):
    printed = run("""
x = VarArray(size=[2, 2], dom=range(5))
satisfy(AllDifferent(x), Increasing(flatten(x)))
maximize(Sum(x))
print(solve() is OPTIMUM, status() is OPTIMUM, bound(), values(x[1]), x.values, 'cost="10"' in str(solution()))
""")
    assert printed == "True True 10 [3, 4] [[1, 2], [3, 4]] True"


def test_all_solutions_leave_out_unused_variables(run):
    printed = run("""
x = VarArray(size=3, dom=range(3))
satisfy(x[0] < x[1])
solve(sols=ALL)
print(n_solutions(), sorted(tuple(values(x[:2], sol=i)) for i in range(n_solutions())), value(x[2]))
""")
    assert printed == "3 [(0, 1), (0, 2), (1, 2)] *"


def test_core(run):
    printed = run("""
x = VarArray(size=3, dom=range(3))
satisfy(x[0] < x[1], x[2] > 0, x[1] < x[0])
print(solve() is UNSAT, solve(extraction=True) is CORE, "x[2]" in core(), core()[:11])
""")
    assert printed == "True True False c CORE #C=2"


def test_mistyped_option_is_an_error(run):
    assert "did you mean --timeout" in run("x = Var(0, 1)\nsatisfy(x > 0)\nsolve(options='--timout 3')")
    assert run("x = Var(0, 1)\nsatisfy(x > 0)\nsolve(timout=3)").endswith("unknown keyword timout; did you mean timeout?")


def test_core_with_options(run):
    model = "x = VarArray(size=3, dom=range(3))\nsatisfy(x[0] < x[1], x[2] > 0, x[1] < x[0])\n"
    assert run(model + "print(solve(extraction=True, options='--threads 1 --timeout=60', memory=512) is CORE)") == "True"
    assert run(model + "print(solve(extraction=True, options='--timeout 1ns') is UNKNOWN)") == "True"
    assert "did you mean --timeout" in run(model + "solve(extraction=True, options='--timout 3')")
