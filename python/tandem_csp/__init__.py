"""Solve, count, check, convert and explain XCSP3, FlatZinc, DIMACS, WCNF and OPB files with Tandem.

For models written in Python, see tandem_csp.pycsp3 and tandem_csp.cpmpy.
"""

from ._commands import check, convert, count, explain, solve
from ._errors import InputError, InternalError, ProgramNotFoundError, StoppedError, TandemError, UnsupportedError
from ._incremental import Solver
from ._pictures import draw
from ._results import Explanation, Fault, Member, Result, Solution, Status, Verdict

__all__ = [
    "Explanation",
    "Fault",
    "InputError",
    "InternalError",
    "Member",
    "ProgramNotFoundError",
    "Result",
    "Solution",
    "Solver",
    "Status",
    "StoppedError",
    "TandemError",
    "UnsupportedError",
    "Verdict",
    "check",
    "convert",
    "count",
    "draw",
    "explain",
    "solve",
]
