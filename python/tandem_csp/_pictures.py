"""Pictures of solutions, which a notebook shows."""

import json
import os
import tempfile
from pathlib import Path

from ._program import run
from ._results import Solution


class Picture(str):
    """The text of an SVG file."""

    def _repr_svg_(self) -> str:
        return str(self)


def draw(instance: str | os.PathLike[str], solution: str | os.PathLike[str] | Solution) -> str:
    """Return a picture of a schedule, of routes or of a packing, as SVG that a notebook shows.

    The faults of a wrong solution are marked. A model without such a shape raises InputError.
    """
    lines: list[str] = []
    with tempfile.TemporaryDirectory() as scratch:
        if isinstance(solution, Solution):
            values, solution = solution.values, Path(scratch, "solution.json")
            solution.write_text(json.dumps({"values": values}), encoding="utf-8")
        ending = run(["draw", "--", os.fspath(instance), os.fspath(solution)], lines.append)
    ending.require_no_interrupt()
    ending.require_answer()
    return Picture("".join(lines))
