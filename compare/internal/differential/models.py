"""Writes the random model of each seed in a range: models.py FOLDER FIRST COUNT.

The model of seed 7 is 7.xml. If the checker cannot judge it, 7.twin.xml means the
same. A seed on which PyCSP3 fails gives 7.failed.
"""

from __future__ import annotations

import sys
import traceback
from pathlib import Path

import forms
import pycsp3 as p
import twins
from draw import Draw
from pycsp3 import functions
from pycsp3.classes.main.constraints import ConstraintExtension
from pycsp3.dashboard import options
from pycsp3.tools.curser import OpOverrider, queue_in
from pycsp3.tools.utilities import Error

# The options that change the spelling, and how often each is set, in percent.
OPTIONS = {
    "recognize_slides": 30, "dont_run_compactor": 8, "dont_build_similar_constraints": 8, "group_sum_coeffs": 20,
    "exist_by_element": 30, "restrict_tables_wrt_domains": 10, "use_meta": 5, "mini": 3,
}  # fmt: skip


def start_afresh() -> None:
    p.clear()
    queue_in.clear()
    ConstraintExtension.cache.clear()
    ConstraintExtension.cache_for_knowing_if_hybrid.clear()
    Error.errorOccurrence = False
    OpOverrider.enable()


def objective(d: Draw) -> None:
    way = d.number(0, 3)
    if way == 0:
        cost = forms.arithmetic(d, d.number(0, 2))
    elif way == 1:
        cost = d.pick([p.Minimum, p.Maximum, p.NValues, p.Product])(d.terms())
    else:
        cost = forms.summed(d)
    d.pick([p.minimize, p.maximize])(cost)


def write(seed: int, path: Path, *, twin: bool) -> bool:
    """Writes a model, and tells whether it needs a twin."""
    start_afresh()
    d = Draw(seed, twin=twin)
    for name, percent in OPTIONS.items():
        setattr(options, name, d.chance(percent))
    p.satisfy(d.pick([*forms.ALL, *twins.ALL])(d))
    if d.chance(25):
        p.satisfy(d.pick(forms.LIGHT)(d))
    if d.chance(20):
        objective(d)
    p.compile(str(path))
    return d.needs_twin


def main() -> None:
    folder, first, count = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    options.sober = options.keep_hybrid = options.keep_smart_transitions = options.dont_display_warnings = True
    # PyCSP3 reads names and comments off the caller's source, which takes most of its time.
    functions.extract_declaration_for = lambda _: None
    functions.comment_and_tags_of = lambda **_: (None, None)
    for seed in range(first, first + count):
        path = folder / f"{seed}.xml"
        try:
            if write(seed, path, twin=False):
                write(seed, path.with_suffix(".twin.xml"), twin=True)
        except (AssertionError, AttributeError, LookupError, TypeError, ValueError, SystemExit):
            path.with_suffix(".failed").write_text(traceback.format_exc(), encoding="utf-8")


if __name__ == "__main__":
    main()
