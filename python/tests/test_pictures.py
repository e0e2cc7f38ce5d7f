import shutil
from pathlib import Path

import cpmpy as cp
import pytest

import tandem_csp as tandem
from tandem_csp.cpmpy import draw

DATA = Path(__file__).parents[2] / "testdata"


def test_result_shows_its_picture_while_its_file_is_there(tmp_path, monkeypatch):
    shutil.copy(DATA / "samples/bakery.xml", tmp_path)
    monkeypatch.chdir(tmp_path)
    result = tandem.solve("bakery.xml", threads=1)
    monkeypatch.chdir(DATA)
    assert ">cost 105</text>" in result._repr_svg_()
    (tmp_path / "bakery.xml").unlink()
    assert result._repr_svg_() is None


def test_model_without_a_shape_has_no_picture():
    queens = DATA / "textbook/queens-4.xml"
    result = tandem.solve(queens)
    assert result._repr_svg_() is None
    with pytest.raises(tandem.InputError, match="no shape to draw"):
        tandem.draw(queens, result.solution)


def test_wrong_solution_is_marked():
    values = {f"{step}[{tray}]": 0 for step in ("mix", "bake") for tray in range(4)}
    picture = tandem.draw(DATA / "samples/bakery.xml", tandem.Solution({}, values))
    assert "not a solution" in picture and picture._repr_svg_() == picture


def test_cpmpy_model_is_drawn_with_the_values_that_it_holds():
    first, second, present = cp.intvar(0, 9, name="first"), cp.intvar(0, 9, name="second"), cp.boolvar()
    model = cp.Model(cp.NoOverlapOptional([first, second], [2, 3], [first + 2, second + 3], [present, present]))
    with pytest.raises(tandem.InputError, match="solve the model"):
        draw(model)
    assert cp.Model(present, first == 7, second == 1).solve(solver="tandem")
    assert "first: from 7 to 9" in draw(model)
    assert cp.Model(present, first == 2, second == 1).solve(solver="tandem")
    with pytest.raises(tandem.InputError, match="no solution of this model"):
        draw(model)
