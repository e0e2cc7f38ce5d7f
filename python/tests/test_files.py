import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import tandem_csp as tandem

DATA = Path(__file__).parents[2] / "testdata"
BAKERY, QUEENS = DATA / "samples/bakery.xml", DATA / "textbook/queens-8.xml"


def test_optimum_with_a_callback():
    costs = []
    result = tandem.solve(BAKERY, timeout=60, threads=1, on_solution=lambda solution: costs.append(solution.cost))
    assert (result.status, result.cost, result.bound, costs[-1]) == (tandem.Status.OPTIMAL, 105, 105, 105)
    assert list(result.solution.variables) == ["mix", "bake"]
    assert result.solution["bake"][3] == result.solution["bake[3]"]


def test_enumeration_and_counts():
    result = tandem.solve(QUEENS, solutions="all")
    assert len(result.solutions) == tandem.count(QUEENS) == 92 and result.complete
    assert not tandem.solve(QUEENS, solutions=3).complete
    assert tandem.count(DATA / "boolean/weighted.cnf") == Fraction(13, 20)
    with pytest.raises(tandem.StoppedError, match="time limit"):
        tandem.count(QUEENS, timeout="1ns")


def test_flatzinc():
    pair = DATA / "minizinc/pair.fzn"
    solutions = tandem.solve(pair, solutions="all").solutions
    assert sorted((s["x"], s["y"]) for s in solutions) == [(1, 2), (1, 3), (2, 3)]
    assert tandem.count(pair) == 3


@pytest.fixture
def endless(tmp_path):
    path = tmp_path / "endless.cnf"
    path.write_text("p cnf 60 0\n")
    return path


def test_callback_ends_the_search(endless):
    seen = []
    result = tandem.solve(endless, solutions="all", on_solution=lambda solution: seen.append(solution) or len(seen) == 2)
    assert len(seen) == 2 and len(result.solution.model) == 60 and not result.complete


def test_ctrl_c_keeps_the_answer(endless, ctrl_c):
    result = tandem.solve(endless, solutions="all", on_solution=ctrl_c)
    assert result.status is tandem.Status.SATISFIABLE and result.reason and result.interrupted
    assert not tandem.solve(endless, solutions="all", on_solution=lambda _: True).interrupted


def test_extreme_time_limits():
    assert "time limit" in tandem.solve(BAKERY, timeout=1e-12).reason
    assert tandem.solve(BAKERY, timeout=float("inf")).cost == 105
    assert tandem.count(QUEENS, timeout=1e300) == 92
    with pytest.raises(tandem.InputError, match="nan seconds"):
        tandem.solve(BAKERY, timeout=float("nan"))


def test_gap_ends_the_search():
    result = tandem.solve(BAKERY, gap=1, engine="hybrid", threads=1)
    assert result.status.name == "SATISFIABLE" and "gap" in result.reason


def test_steering_and_check(tmp_path):
    saved = tmp_path / "best so far.txt"
    best = tandem.solve(BAKERY, save=saved).solution
    assert tandem.check(BAKERY, saved).cost == [105]
    for hint in saved, best, best.values:
        assert tandem.solve(BAKERY, hint=hint, target=105).solution == best
    assert tandem.solve(BAKERY, assume={"mix[0]": -5}).conflict == ["mix[0]=-5"]
    saved.write_text(saved.read_text().replace("105", "104"))
    verdict = tandem.check(BAKERY, saved)
    assert not verdict and "104" in verdict.faults[0].message


def test_paths_with_spaces_and_dashes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(QUEENS, "-my queens.xml")
    tandem.convert("-my queens.xml", "my queens.cnf")
    assert tandem.solve("my queens.cnf").status is tandem.Status.SATISFIABLE


def test_explain():
    explanation = tandem.explain(DATA / "textbook/triangle.xml")
    assert explanation.minimal and len(explanation.members) == 3


def test_errors_name_their_cause(tmp_path, monkeypatch):
    with pytest.raises(tandem.InputError, match="did you mean --threads"):
        tandem.solve(BAKERY, thread=2)
    with pytest.raises(tandem.InputError, match="absent.xml"):
        tandem.count("absent.xml")
    with pytest.raises(tandem.InputError, match='^the hint: "nobody" is not a variable'):
        tandem.solve(BAKERY, hint={"nobody": 1})
    real = tmp_path / "real.xml"
    real.write_text('<instance format="XCSP3" type="CSP"><variables><var id="x" type="real">[0,1]</var></variables></instance>')
    with pytest.raises(tandem.UnsupportedError, match="real.xml:1: .*real"):
        tandem.solve(real)
    monkeypatch.setenv("TANDEM_PROGRAM", "/no/such/tandem")
    with pytest.raises(tandem.ProgramNotFoundError, match="/no/such/tandem"):
        tandem.solve(BAKERY)
