"""Pictures of CPMpy models."""

import tempfile
from pathlib import Path
from typing import Any

from cpmpy.transformations.get_variables import get_variables_model

from .. import _commands, _pictures
from .._errors import InputError, reworded
from ._writer import written


def draw(model: Any) -> str:
    """Return a picture of the solution that a model's variables hold, as SVG that a notebook shows."""
    writer = written(model, arrays=True)
    with tempfile.TemporaryDirectory() as scratch:
        instance, fixed = Path(scratch, "model"), Path(scratch, "fixed")
        instance.write_text(writer.text(), encoding="utf-8")
        # The instance has variables that the model lacks. A search with all others fixed gives them values.
        for variable in get_variables_model(model):
            if variable.value() is None:
                raise InputError(f"{variable} has no value: solve the model before you draw it")
            writer.require(f"eq({writer.name(variable)},{int(variable.value())})")
        fixed.write_text(writer.text(), encoding="utf-8")
        solution = _commands.solve(fixed, solutions=1).solution
        if solution is None:
            raise InputError("the values of the variables are no solution of this model")
        with reworded(lambda message: message.replace(f"{instance}: ", "")):
            return _pictures.draw(instance, solution)
