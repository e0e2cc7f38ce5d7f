"""Solves a PyCSP3 model with Tandem, which must be on the PATH."""

from pycsp3 import AllDifferent, VarArray, compile, satisfy, values
from pycsp3.solvers.external.external import ExternalProcess

n: int = 8
q = VarArray(size=n, dom=range(n))
satisfy(
    AllDifferent(q),
    AllDifferent(q[i] + i for i in range(n)),
    AllDifferent(q[i] - i for i in range(n)),
)

tandem: ExternalProcess = ExternalProcess("tandem", "tandem solve --timeout 60")
print(tandem.solve(compile()), values(q))
