"""Solve linear programs with the dual simplex of HiGHS, and print the verdicts as JSON.

    highs.py CPU_SECONDS FILE...

A file holds the Columns and Rows of package lp as JSON. Presolve is off, since lp has none.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import highspy

# HiGHS takes its limit in wall time, so it runs in slices until its CPU time is used up.
SLICES = 20


def load(path: str) -> Any:
    problem = json.loads(Path(path).read_text())
    columns, rows = problem["Columns"], problem["Rows"] or []
    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = len(columns), len(rows)
    program.col_cost_ = [column["Cost"] for column in columns]
    program.col_lower_ = [column["Min"] for column in columns]
    program.col_upper_ = [column["Max"] for column in columns]
    program.row_lower_ = [row["Min"] for row in rows]
    program.row_upper_ = [row["Max"] for row in rows]
    starts = [0]
    for row in rows:
        starts.append(starts[-1] + len(row["Columns"]))
    program.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    program.a_matrix_.start_ = starts
    program.a_matrix_.index_ = [column for row in rows for column in row["Columns"]]
    program.a_matrix_.value_ = [coeff for row in rows for coeff in row["Coeffs"]]
    return program


def solve(program: Any, limit: float) -> dict[str, object]:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.setOptionValue("solver", "simplex")
    solver.setOptionValue("threads", 1)
    solver.passModel(program)
    start, iterations = time.process_time(), 0
    for turn in range(1, SLICES + 1):
        solver.setOptionValue("time_limit", turn * limit)
        solver.run()
        iterations += solver.getInfo().simplex_iteration_count
        if solver.getModelStatus() != highspy.HighsModelStatus.kTimeLimit or time.process_time() - start > 0.9 * limit:
            break
    names = {highspy.HighsModelStatus.kOptimal: "optimal", highspy.HighsModelStatus.kInfeasible: "infeasible"}
    status = names.get(solver.getModelStatus(), "unknown")
    return {
        "Status": status,
        "Objective": solver.getObjectiveValue() if status == "optimal" else 0,
        "Seconds": time.process_time() - start,
        "Iterations": iterations,
    }


if __name__ == "__main__":
    print(json.dumps([solve(load(path), float(sys.argv[1])) for path in sys.argv[2:]]))
