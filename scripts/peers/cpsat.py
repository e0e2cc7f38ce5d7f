#!/usr/bin/env python3
"""Run OR-Tools CP-SAT on XCSP3, with the settings of CPMpy's competition entry.

    cpsat.py translate FOLDER FILE    # once for each instance, and not timed
    cpsat.py solve FOLDER FILE        # prints the lines of the competition

Translation is a step of its own, and --seconds counts from when the translation
is loaded, so that the time of Python is not held against CP-SAT.
It needs the packages ortools, cpmpy and pycsp3.
"""

import argparse
import json
import lzma
import os
import signal
import sys
import threading
from pathlib import Path
from typing import Any


def translate(instance: Path, stem: Path) -> None:
    """Store the CP-SAT model of an instance, and the position of each variable in it."""
    sys.argv = ["-nocompile"]  # or PyCSP3 would write a model of its own at exit
    import cpmpy
    from cpmpy.tools.xcsp3 import globals as natives
    from cpmpy.tools.xcsp3.parser import load_xcsp3
    from cpmpy.transformations.normalize import toplevel_list

    opener = lzma.open if instance.suffix in (".lzma", ".xz") else open
    with opener(instance, "rt") as text:
        model = load_xcsp3(text)
    native_forms = {
        "no_overlap2d": natives.OrtNoOverlap2D,
        "subcircuit": natives.OrtSubcircuit,
        "subcircuitwithstart": lambda args: natives.OrtSubcircuitWithStart(args[:-1], args[-1]),
    }
    model.constraints = [native_forms[c.name](c.args) if c.name in native_forms else c for c in toplevel_list(model.constraints)]
    solver = cpmpy.SolverLookup.get("ortools", model)
    declared = (v for v in solver.user_vars if not v.name.startswith(("IV", "BV", "B#")))
    positions = {v.name: solver.solver_var(v).index for v in declared}
    Path(f"{stem}.model").write_text(str(solver.ort_model.proto))
    Path(f"{stem}.json").write_text(json.dumps(positions))


def competition_settings(helper: Any, optimising: bool, workers: int) -> Any:
    settings = helper.SatParameters()
    settings.num_workers = workers
    settings.interleave_search = True
    settings.use_rins_lns = False
    settings.subsolvers.extend(["default_lp", "max_lp", "quick_restart"])
    if not optimising:
        settings.num_violation_ls = 1
        settings.subsolvers.append("core_or_no_lp")
    return settings


def solve(stem: Path, workers: int, seconds: float | None) -> None:
    """Solve a stored model. At the limit or on SIGTERM, print the best answer so far at once."""
    # The helper starts much faster than cp_model, which imports pandas.
    from ortools.sat.python import cp_model_helper as helper

    if not Path(f"{stem}.json").exists():
        print("c the instance was not translated\ns UNSUPPORTED")
        return
    positions: dict[str, int] = json.loads(Path(f"{stem}.json").read_text())
    model = helper.CpModelProto()
    model.parse_text_format(Path(f"{stem}.model").read_text())
    optimising = model.has_objective()
    best: list[Any] = []

    answering = threading.Lock()

    def answer(status: str, response: Any) -> None:
        answering.acquire()  # for good, so that there is one answer
        if response is not None and optimising:
            print(f"o {round(response.objective_value)}")
        print(f"s {status}")
        if response is not None:
            solution = list(response.solution)
            values = " ".join(str(solution[at]) for at in positions.values())
            print(f"v <instantiation> <list> {' '.join(positions)} </list> <values> {values} </values> </instantiation>")
        sys.stdout.flush()
        os._exit(0)  # CP-SAT can take seconds to notice that it should stop

    class Keeper(helper.SolutionCallback):
        def OnSolutionCallback(self) -> None:  # noqa: N802
            best[:] = [self.Response()]

    def search() -> None:
        solver, keeper = helper.SolveWrapper(), Keeper()
        solver.set_parameters(competition_settings(helper, optimising, workers))
        solver.add_solution_callback(keeper)
        response = solver.solve(model)
        if response.status == helper.CpSolverStatus.OPTIMAL:
            answer("OPTIMUM FOUND" if optimising else "SATISFIABLE", response)
        if response.status == helper.CpSolverStatus.FEASIBLE:
            answer("SATISFIABLE", response)
        answer("UNSATISFIABLE" if response.status == helper.CpSolverStatus.INFEASIBLE else "UNKNOWN", None)

    def stop(*_: Any) -> None:
        answer(*(("SATISFIABLE", best[0]) if best else ("UNKNOWN", None)))

    signal.signal(signal.SIGTERM, stop)
    thread = threading.Thread(target=search)
    thread.start()
    thread.join(seconds)
    stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("step", choices=["translate", "solve"])
    parser.add_argument("folder", type=Path, help="where translations are kept, by the instance's name")
    parser.add_argument("file", type=Path)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--seconds", type=float, help="the time limit of the search")
    args = parser.parse_args()
    if args.step == "translate":
        args.folder.mkdir(parents=True, exist_ok=True)
        translate(args.file, args.folder / args.file.name)
    else:
        solve(args.folder / args.file.name, args.workers, args.seconds)


if __name__ == "__main__":
    main()
