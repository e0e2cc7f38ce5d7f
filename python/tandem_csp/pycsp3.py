"""Solves PyCSP3 models. Import this solve after PyCSP3's own names, and the rest stays as it is:

from pycsp3 import *
from tandem_csp.pycsp3 import solve
"""

import argparse
import shlex
from typing import Any

import pycsp3
from lxml import etree
from pycsp3.classes.main.variables import Variable
from pycsp3.solvers.solver import Instantiation, SolverProcess

from . import _commands
from ._errors import InputError, reworded
from ._modelling import in_keywords, pass_on_interrupt
from ._results import Result, Solution, Status

__all__ = ["solve"]

_STATUSES = {
    Status.UNKNOWN: pycsp3.UNKNOWN,
    Status.SATISFIABLE: pycsp3.SAT,
    Status.UNSATISFIABLE: pycsp3.UNSAT,
    Status.OPTIMAL: pycsp3.OPTIMUM,
}
_KEYWORDS = {"all": "sols", "solutions": "sols"}


def solve(
    *,
    options: str = "",
    filename: str | None = None,
    verbose: int = -1,
    sols: Any = None,
    extraction: bool = False,
    **keywords: Any,
) -> Any:
    """Compile and solve the current model, and return PyCSP3's status.

    Afterwards values, bound, status, solution, n_solutions and core answer as they do after ACE.
    `options` are those of "tandem solve", and further keywords those of tandem_csp.solve, such as timeout.
    Ctrl-C raises KeyboardInterrupt, unless an optimisation has an unproved solution to return.
    """
    if "solver" in keywords:
        raise InputError("this solve always runs Tandem; call pycsp3.solve for another solver")
    path, optimising = pycsp3.compile(filename, verbose=verbose)
    # PyCSP3's status(), bound() and the like read this object.
    run = pycsp3._solver = SolverProcess(name="Tandem", command="tandem", cp=None)
    run.status = pycsp3.UNKNOWN
    keywords.setdefault("verbose", verbose > 0)
    keywords["arguments"] = shlex.split(options)
    # Whoever writes options does write flags.
    with reworded(lambda message: message if options else in_keywords(message, _KEYWORDS)):
        if extraction:
            _extract_core(run, path, keywords)
        else:
            _search(run, path, optimising, sols, keywords)
    return run.status


def _search(run: Any, path: str, optimising: bool, sols: Any, keywords: dict[str, Any]) -> None:
    limit = None if sols is None or sols == pycsp3.ALL else int(sols)
    if sols is not None and not optimising:
        # Like ACE, list each solution once, whatever the variables that are in no constraint.
        keywords |= {"solutions": limit or "all", "skip_unused": True}
    found: list[Solution] = []

    def keep(solution: Solution) -> bool:
        found.append(solution)
        return optimising and len(found) == limit

    result = _commands.solve(path, on_solution=keep, **keywords)
    run.status, run.n_solutions = _STATUSES[result.status], len(found)
    if result.solution is not None:
        history = found[:-1] if sols is not None else []
        _record(run, result, [*history, result.solution])
    pass_on_interrupt(result, optimising)


def _extract_core(run: Any, path: str, keywords: dict[str, Any]) -> None:
    result = _commands.solve(path, **keywords)
    pass_on_interrupt(result, optimising=False)
    if result.status is not Status.UNSATISFIABLE:
        return
    if result.conflict:
        raise InputError("a core is made of constraints, so state the assumptions with satisfy")
    run.status = pycsp3.UNSAT
    try:
        explanation = _commands.explain(path, **_limits(keywords))
    except InputError as error:
        if "time limit" in str(error) or "memory limit" in str(error):
            return
        raise
    if explanation.interrupted:
        raise KeyboardInterrupt
    listed = " ".join(f"c_{member.index}({member.text})" for member in explanation.members)
    run.status, run.core = pycsp3.CORE, f"c CORE #C={len(explanation.members)} => {{ {listed} }}"


def _limits(keywords: dict[str, Any]) -> dict[str, Any]:
    """Return the options of a solve that "tandem explain" takes too."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    for name in "timeout", "memory":
        parser.add_argument(f"--{name}", default=keywords.get(name))
    return vars(parser.parse_known_args(keywords["arguments"])[0])


def _record(run: Any, result: Result, history: list[Solution]) -> None:
    """Give the model's variables their values, where PyCSP3 looks for them."""
    variables = [x for x in Variable.name2obj.values() if isinstance(x, Variable)]
    for x in variables:
        x.values = [solution.values.get(x.id, pycsp3.ANY) for solution in history]
        x.value = x.values[-1]
    for array in Variable.arrays:
        _shape_values(array)
    run.bound = result.cost
    root = etree.Element("instantiation", type="optimum" if result.status is Status.OPTIMAL else "solution")
    if result.cost is not None:
        root.set("cost", " ".join(map(str, result.cost)) if isinstance(result.cost, list) else str(result.cost))
    values = [x.value for x in variables]
    etree.SubElement(root, "list").text = " ".join(x.id for x in variables)
    etree.SubElement(root, "values").text = " ".join(map(str, values))
    run.last_solution = Instantiation(
        root, variables, values, etree.tostring(root, pretty_print=True, encoding="unicode").strip()
    )


def _shape_values(item: Any) -> Any:
    if item is None or isinstance(item, Variable):
        return getattr(item, "value", None)
    item.values = [_shape_values(cell) for cell in item]
    return item.values
