"""Tandem as a CPMpy solver. Importing this also makes model.solve(solver="tandem") work."""

from cpmpy import SolverLookup

from ._pictures import draw
from ._solver import CPM_tandem
from ._writer import to_xcsp3

__all__ = ["CPM_tandem", "draw", "to_xcsp3"]

# CPMpy has no way to register a solver but to extend this list.
_own_solvers = SolverLookup.base_solvers
SolverLookup.base_solvers = classmethod(lambda _: [*_own_solvers(), ("tandem", CPM_tandem)])
