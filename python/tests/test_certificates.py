import math
from pathlib import Path

import pytest

import tandem_csp as tandem

DATA = Path(__file__).parents[2] / "testdata"
BAKERY, TRIANGLE = DATA / "samples/bakery.xml", DATA / "textbook/triangle.xml"


def test_a_refutation_is_written_and_checked(tmp_path):
    path = tmp_path / "triangle.cert"
    assert tandem.solve(TRIANGLE, certificate=path, timeout=600, certificate_timeout=math.inf).certified
    verdict = tandem.check(TRIANGLE, certificate=path)
    assert (bool(verdict), verdict.proved, verdict.bound) == (True, "unsatisfiable", None)

    verdict = tandem.check(BAKERY, certificate=path)
    assert (bool(verdict), verdict.proved, verdict.faults[0].line) == (False, None, 2)
    with pytest.raises(tandem.InputError):
        tandem.check(TRIANGLE, proof=path, certificate=path)


def test_a_solution_alone_gets_no_certificate(tmp_path):
    path = tmp_path / "queens.cert"
    result = tandem.solve(DATA / "textbook/queens-8.xml", certificate=path)
    assert (result.status, result.certified, path.exists()) == (tandem.Status.SATISFIABLE, False, False)
    assert "claims no refutation" in result.certificate_note
