"""Ctrl-C as a terminal sends it, to Python and the program together, while a model is being solved."""

import os
import signal
import subprocess
import sys

import pytest

from tandem_csp._program import program

# This passes the program's output on. It presses Ctrl-C once the program has printed a line that
# holds $AFTER, which a test chooses so that the search is under way.
WATCHER = """#!{python}
import os, signal, subprocess, sys
if sys.argv[1] == "serve":
    os.execv({program!r}, sys.argv)
for stop in signal.SIGINT, signal.SIGTERM:
    signal.signal(stop, lambda *_: None)
solver = subprocess.Popen([{program!r}, sys.argv[1], "--verbose", *sys.argv[2:]], stderr=subprocess.PIPE, text=True)
for line in solver.stderr:
    if os.environ["AFTER"] in line:
        os.killpg(0, signal.SIGINT)
        break
solver.communicate()
sys.exit(solver.returncode)
"""

# Golomb rulers: one of 30 marks is found at once if it may be long, and neither proved best nor refuted.
CPMPY = """
import itertools, cpmpy as cp, tandem_csp.cpmpy
x = cp.intvar(0, {length}, shape=30)
model = cp.Model(cp.IncreasingStrict(x), cp.AllDifferent(b - a for a, b in itertools.combinations(x, 2)))

# The lasting process sends its log to Python, where this takes the watcher's part.
import os, signal, sys
class Log:
    def write(self, text):
        if os.environ["AFTER"] in text:
            os.environ["AFTER"] = "no more"
            os.killpg(0, signal.SIGINT)
    def flush(self):
        pass
sys.stderr = Log()
watched = dict(solver="tandem", verbose=True)
"""
PYCSP3 = """
from pycsp3 import *
from tandem_csp.pycsp3 import solve
x = VarArray(size=30, dom=range({length}))
satisfy(Increasing(x, strict=True), AllDifferent(x[j] - x[i] for i, j in combinations(30, 2)))
"""
SHORT, LONG = 670, 5000
STARTED, SOLVED = "seconds", "solution"


@pytest.mark.parametrize(
    "model, length, after, call, want",
    [
        (CPMPY, SHORT, STARTED, "model.solve(**watched)", "KeyboardInterrupt"),
        (CPMPY, SHORT, STARTED, "model.minimize(x[-1]) or model.solve(**watched)", "KeyboardInterrupt"),
        (CPMPY, LONG, SOLVED, "model.minimize(x[-1]) or model.solve(**watched) and x[-1].value() > 0", "True"),
        (CPMPY, LONG, SOLVED, "model.minimize(x[-1]) or model.solveAll(**watched)", "KeyboardInterrupt"),
        (PYCSP3, SHORT, STARTED, "solve()", "KeyboardInterrupt"),
        (PYCSP3, SHORT, STARTED, "solve(extraction=True)", "KeyboardInterrupt"),
        (PYCSP3 + "minimize(x[-1])\n", LONG, SOLVED, "solve() is SAT and bound() > 0", "True"),
    ],
    ids=["decision", "no solution yet", "unproved", "all optima", "pycsp3 decision", "pycsp3 core", "pycsp3 unproved"],
)
def test_ctrl_c(model, length, after, call, want, tmp_path):
    watcher = tmp_path / "watcher"
    watcher.write_text(WATCHER.format(python=sys.executable, program=program()))
    watcher.chmod(0o755)
    ending = f"try:\n    print({call})\nexcept KeyboardInterrupt:\n    print('KeyboardInterrupt')\n"
    (tmp_path / "model.py").write_text(model.format(length=length) + ending)
    done = subprocess.run(
        [sys.executable, "model.py"],
        cwd=tmp_path,
        env={**os.environ, "TANDEM_PROGRAM": str(watcher), "AFTER": after},
        start_new_session=True,
        # A job in the background starts with the signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        capture_output=True,
        text=True,
    )
    assert want in done.stdout.splitlines(), done.stdout + done.stderr
