"""Follows a search, whether a process runs for it alone or lasts."""

import json
import re
import sys
from collections.abc import Callable, Mapping
from typing import Any

from ._results import Result, Solution, Status

OnSolution = Callable[[Solution], bool | None]
OnBound = Callable[[int], bool | None]

# The log's columns are the seconds, the event, the value and the bound.
_BOUND_IN_LOG = re.compile(r"c +[\d.]+ +bound +\S+ +(-?\d+)")


def parsed(text: str) -> dict[str, Any] | None:
    """Read a JSON object, or return None for a piece of one: Ctrl-C can strike in the middle of a line."""
    try:
        printed: dict[str, Any] = json.loads(text)
    except json.JSONDecodeError:
        return None
    return printed


def _solution(printed: Mapping[str, Any]) -> Solution:
    values = printed.get("values", {})
    declarations = printed.get("variables")
    variables = values if declarations is None else {declaration["name"]: declaration["value"] for declaration in declarations}
    return Solution(variables, values, printed.get("cost"), printed.get("model"))


class Search:
    """Each method that takes something in returns whether the search should stop now."""

    def __init__(self, on_solution: OnSolution | None, on_bound: OnBound | None, verbose: bool, keep: bool = False) -> None:
        self.on_solution, self.on_bound, self.verbose, self.keep = on_solution, on_bound, verbose, keep
        self.solutions: list[Solution] = []
        self.last: Solution | None = None
        self.bound: int | None = None
        self.report: dict[str, Any] = {}
        self.wanted = True
        self.torn = False

    def take_line(self, line: str) -> bool:
        """Take a line of "solve --output jsonl", or of its log."""
        if line.startswith("c "):
            self._log(line.rstrip("\n"))
            step = _BOUND_IN_LOG.match(line)
            return step is not None and self._take_bound(int(step[1]))
        printed = parsed(line)
        if printed is None:
            self.torn = True
        elif "status" in printed:
            self.report = printed
        else:
            return self._take_solution(printed)
        return False

    def take_event(self, event: Mapping[str, Any]) -> bool:
        """Take an event of "serve"."""
        if event["event"] == "log":
            self._log(event["text"])
            return False
        return self._take_bound(event["bound"]) if event["event"] == "bound" else self._take_solution(event)

    def _log(self, line: str) -> None:
        # A notebook shows only what goes through sys.stderr.
        if self.verbose:
            print(line, file=sys.stderr, flush=True)

    def _take_solution(self, printed: Mapping[str, Any]) -> bool:
        if not self.wanted:
            return False
        self.last = _solution(printed)
        if self.keep:
            self.solutions.append(self.last)
        self.wanted = not (self.on_solution and self.on_solution(self.last) is True)
        return not self.wanted

    def _take_bound(self, bound: int) -> bool:
        if not self.wanted or bound == self.bound:
            return False
        self.bound = bound
        self.wanted = not (self.on_bound and self.on_bound(bound) is True)
        return not self.wanted

    def result(self, interrupted: bool) -> Result:
        report = self.report
        # The proof that ends a search may come without a step of the bound.
        if "bound" in report:
            self._take_bound(report["bound"])
        solved = "values" in report or "model" in report
        certificate = report.get("certificate", {})
        return Result(
            Status(report.get("status", "SATISFIABLE" if self.last else "UNKNOWN")),
            solution=_solution(report) if solved else self.last,
            solutions=self.solutions,
            complete=report.get("complete", False) and self.wanted,
            bound=report.get("bound"),
            gap=report.get("gap"),
            conflict=report.get("conflict"),
            reason=report.get("reason"),
            seconds=report.get("seconds", 0.0),
            interrupted=interrupted,
            stats=report.get("stats", {}),
            certified=certificate.get("certified", False),
            certificate_note=certificate.get("reason"),
            certified_bound=certificate.get("bound"),
        )
