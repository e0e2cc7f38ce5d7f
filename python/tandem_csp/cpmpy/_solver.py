"""The solver class."""

import copy
import tempfile
from collections.abc import Callable, Iterable
from importlib import metadata
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from cpmpy.expressions.utils import flatlist
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.get_variables import get_variables

from .. import _commands
from .._errors import InputError, ProgramNotFoundError, reworded
from .._incremental import INSTANCE, Session
from .._modelling import in_keywords, pass_on_interrupt
from .._program import program
from .._results import Result, Solution, Status
from ._instance import Extent, is_constant
from ._writer import NESTED, SUPPORTED, Writer

_EXIT_STATUSES = {
    Status.UNKNOWN: ExitStatus.UNKNOWN,
    Status.SATISFIABLE: ExitStatus.FEASIBLE,
    Status.UNSATISFIABLE: ExitStatus.UNSATISFIABLE,
    Status.OPTIMAL: ExitStatus.OPTIMAL,
}
_KEYWORDS = {
    "timeout": "time_limit",
    "solutions": "solution_limit",
    "all": "solveAll",
    "assume": "assumptions",
    "hint": "solution_hint",
}
# The keywords that the lasting process takes. With any other, a process runs for that call alone.
_LASTING: dict[str, Any] = {
    "hint": dict,
    "threads": Integral,
    "seed": Integral,
    "target": Integral,
    "gap": Real,
    "verbose": bool,
    "on_solution": Callable,
    "on_bound": Callable,
}


class _Status(SolverStatus):
    """CPMpy's status, with the `bound`, `gap` and `stats` of a Result."""

    def __init__(self, name: str, result: Result) -> None:
        super().__init__(name)
        self.exitstatus = _EXIT_STATUSES[result.status]
        self.runtime = self.solve_time = result.seconds
        self.bound, self.gap, self.stats = result.bound, result.gap, result.stats


class CPM_tandem(SolverInterface):  # noqa: N801
    """An incremental solver: what it learns serves the next solve. Keywords are those of tandem_csp.solve."""

    supported_global_constraints = SUPPORTED
    supported_reified_global_constraints = NESTED

    @staticmethod
    def supported() -> bool:
        try:
            return bool(program())
        except ProgramNotFoundError:
            return False

    @classmethod
    def version(cls) -> str | None:
        try:
            return metadata.version("tandem-csp")
        except metadata.PackageNotFoundError:
            return None

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        self._writer = Writer()
        self._cost: Any = None
        self._hint: dict[str, int] = {}
        self._core: list[Any] | None = None
        self._session, self._sent = Session(), Extent()
        # The first model waits for the first call, which may not need the lasting process.
        self._eager = False
        super().__init__(name="tandem", cpm_model=cpm_model, subsolver=subsolver)
        self._eager = True

    @property
    def native_model(self) -> str:
        """The model as XCSP3 text."""
        return self._writer.text()

    def solver_var(self, cpm_var: Any) -> Any:
        return cpm_var if is_constant(cpm_var) else self._writer.term(cpm_var)

    def transform(self, cpm_expr: Any) -> list[Any]:
        return self._writer.transform(cpm_expr)

    def add(self, cpm_expr: Any) -> "CPM_tandem":
        self._write(lambda: self._writer.add(cpm_expr))
        get_variables(cpm_expr, collect=self.user_vars)
        return self

    def objective(self, expr: Any, minimize: bool = True) -> None:
        self._write(lambda: self._writer.optimise(expr, minimize))
        get_variables(expr, collect=self.user_vars)
        self._cost = expr

    def _write(self, change: Callable[[], None]) -> None:
        """Change the model, or after an error leave it as it was."""
        if not self._eager:
            change()
            return
        self._send()
        try:
            change()
            self._send()
        except BaseException:
            self._writer.shrink(self._sent)
            raise

    def _send(self) -> None:
        writer = self._writer
        if (extent := writer.extent()) != self._sent:
            with reworded(lambda message: writer.in_model_terms(message, INSTANCE, self._sent)):
                self._session.add_instance(writer.text(self._sent))
            self._sent = extent

    def has_objective(self) -> bool:
        return self._cost is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        self._hint = dict(
            _assignment(self._writer, v, value) for v, value in zip(flatlist([cpm_vars]), flatlist([vals]), strict=True)
        )

    def solve(
        self, time_limit: float | None = None, assumptions: Iterable[Any] | None = None, display: Any = None, **keywords: Any
    ) -> bool:
        """Ctrl-C raises KeyboardInterrupt, unless an optimisation has an unproved solution to return."""
        if display is not None:
            keywords["on_solution"] = lambda solution: self._show(solution, display)
        result = self._run(self._writer, time_limit, self._assumed(assumptions), hint=self._hint, **keywords)
        pass_on_interrupt(result, self.has_objective())
        return result.solution is not None

    def solveAll(  # noqa: N802
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **keywords: Any,
    ) -> int:
        """List the solutions or, with an objective, the optimal ones."""
        writer, assumed = self._writer, self._assumed(assumptions)
        if self.has_objective():
            best = self._run(writer, time_limit, assumed, hint=self._hint, **keywords)
            pass_on_interrupt(best, optimising=False)
            if best.status is not Status.OPTIMAL:
                return 0
            writer = copy.copy(writer)
            writer.add(self._cost == self.objective_value_)
            time_limit = time_limit and max(time_limit - self.cpm_status.solve_time, 0.001)
        shown = [writer.name(v) for v in self.user_vars]
        if len(writer.names) > len(shown):
            # The variables of CPMpy's decompositions need not follow from the user's.
            keywords["project"] = sorted(shown)
        found = 0

        def take(solution: Solution) -> None:
            nonlocal found
            found += 1
            self._show(solution, display, writer)

        result = self._run(writer, time_limit, assumed, solutions=solution_limit or "all", on_solution=take, **keywords)
        pass_on_interrupt(result, optimising=False)
        if result.complete and found:
            self.cpm_status.exitstatus = ExitStatus.OPTIMAL
        return found

    def get_core(self) -> list[Any]:
        """Return assumptions of the last solve that have no solution together."""
        assert self._core is not None, "get_core() needs a solve with assumptions that found no solution"
        return self._core

    @classmethod
    def mus_native(cls, soft: Any, hard: Any = ()) -> list[Any]:
        """The program shrinks each core itself, so CPMpy's loop seldom does more than confirm it."""
        from cpmpy.tools.explain import mus  # It is slow to import.

        return list(mus(soft, list(hard) if isinstance(hard, tuple) else hard, solver="tandem"))

    def _assumed(self, assumptions: Iterable[Any] | None) -> dict[str, Any]:
        """Return each assumption under the word that the program knows it by."""
        literals = list(assumptions if assumptions is not None else [])
        assumed = {"{}={}".format(*_assignment(self._writer, literal, True)): literal for literal in literals}
        self.user_vars.update(literal._bv if isinstance(literal, NegBoolView) else literal for literal in literals)
        return assumed

    def _run(self, writer: Writer, time_limit: float | None, assumed: dict[str, Any], **keywords: Any) -> Result:
        if time_limit is not None and not time_limit > 0:
            raise ValueError("Time limit must be positive")
        for variable in sorted((v for v in self.user_vars if v.name not in writer.names), key=str):
            writer.name(variable)
        if all(name in _LASTING and isinstance(value, _LASTING[name] | None) for name, value in keywords.items()):
            self._send()
            result = self._session.solve(timeout=time_limit, assume=list(assumed), **keywords)
        else:
            result = _solve_once(writer, timeout=time_limit, assume=list(assumed), **keywords)
        # A listing names no conflict, and then the assumptions as a whole are one.
        conflict = assumed if result.conflict is None else result.conflict
        self._core = [assumed[word] for word in conflict] if result.status is Status.UNSATISFIABLE else None
        self.cpm_status = _Status(self.name, result)
        self._show(result.solution, None, writer)
        return result

    def _show(self, solution: Solution | None, display: Any, writer: Writer | None = None) -> None:
        """Give the user's variables their values, or clear them."""
        names = (writer or self._writer).names
        for variable in self.user_vars:
            value = solution.values[names[variable.name]] if solution else None
            variable._value = bool(value) if solution and variable.is_bool() else value
        self.objective_value_ = None
        if solution and self.has_objective():
            self.objective_value_ = int(self._cost if is_constant(self._cost) else self._cost.value())
        self.print_display(display)


def _solve_once(writer: Writer, **keywords: Any) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "model.xml")
        path.write_text(writer.text(), encoding="utf-8")
        with reworded(lambda message: writer.in_model_terms(in_keywords(message, _KEYWORDS), str(path))):
            return _commands.solve(path, **keywords)


def _assignment(writer: Writer, variable: Any, value: Any) -> tuple[str, int]:
    if not isinstance(variable, _NumVarImpl):
        raise InputError(f"assumptions and hints are about variables, which {variable} is not")
    if isinstance(variable, NegBoolView):
        return writer.name(variable._bv), 1 - int(value)
    return writer.name(variable), int(value)
