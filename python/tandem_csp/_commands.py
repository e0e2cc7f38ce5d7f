"""A function for each command. Keyword options are the command's flags, with _ for -."""

import json
import math
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from pathlib import Path
from typing import Any, Literal

from ._errors import InputError, InternalError, StoppedError, reworded
from ._program import Ending, run
from ._results import Explanation, Fault, Member, Result, Solution, Status, Verdict

File = str | os.PathLike[str]
Values = Mapping[str, int | str] | Mapping[str, int]

# The program counts time in nanoseconds of 63 bits, which is 292 years.
_LONGEST_TIMEOUT = 9e9


def _duration(seconds: float) -> str | None:
    """Spell a time limit. None is no limit."""
    if not seconds >= 0:
        raise InputError(f"a time limit of {seconds} seconds is impossible")
    return None if seconds > _LONGEST_TIMEOUT else f"{math.ceil(seconds * 1e9)}ns"


def _flags(options: Mapping[str, Any]) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name == "timeout" and isinstance(value, Real):
            value = _duration(float(value))
        if value is True:
            flags.append(flag)
        elif isinstance(value, Mapping):
            flags += [f"{flag}={assignment}" for assignment in _assignments(value)]
        elif isinstance(value, Iterable) and not isinstance(value, str):
            flags += [f"{flag}={item}" for item in value] or [f"{flag}="]
        elif value is not None and value is not False:
            flags.append(f"{flag}={value}")
    return flags


def _assignments(values: Mapping[str, Any]) -> list[str]:
    return [f"{name}={int(value) if isinstance(value, bool) else value}" for name, value in values.items()]


def _arguments(command: str, files: Sequence[File], options: Mapping[str, Any], extra: Sequence[str] = ()) -> list[str]:
    # After "--", a file whose name starts with a dash is still a file.
    return [command, *_flags(options), *extra, "--", *(os.fspath(file) for file in files)]


def _report(command: str, files: Sequence[File], options: Mapping[str, Any]) -> tuple[dict[str, Any], Ending]:
    lines: list[str] = []
    ending = run(_arguments(command, files, {**options, "json": True}), lines.append)
    report = _parsed("".join(lines))
    if report is None:
        ending.require_no_interrupt()
        ending.require_answer()
        raise InternalError(f"tandem {command} printed no report")
    return report, ending


def _parsed(text: str) -> dict[str, Any] | None:
    """Read a JSON object, or return None for a piece of one: Ctrl-C can strike in the middle of a line."""
    try:
        printed: dict[str, Any] = json.loads(text)
    except json.JSONDecodeError:
        return None
    return printed


def _solution(printed: Mapping[str, Any]) -> Solution:
    variables = {declaration["name"]: declaration["value"] for declaration in printed.get("variables", [])}
    return Solution(variables, printed.get("values", {}), printed.get("cost"), printed.get("model"))


class _Search:
    """Follows the lines of "solve --output jsonl"."""

    def __init__(self, on_solution: Callable[[Solution], bool | None] | None, keep: bool) -> None:
        self.on_solution, self.keep = on_solution, keep
        self.solutions: list[Solution] = []
        self.last: Solution | None = None
        self.report: dict[str, Any] = {}
        self.wanted = True
        self.torn = False

    def take(self, line: str) -> bool:
        printed = _parsed(line)
        if printed is None:
            self.torn = True
        elif "status" in printed:
            self.report = printed
        elif self.wanted:
            self.last = _solution(printed)
            if self.keep:
                self.solutions.append(self.last)
            self.wanted = not (self.on_solution and self.on_solution(self.last) is True)
            return not self.wanted
        return False

    def result(self, interrupted: bool) -> Result:
        report = self.report
        solved = "values" in report or "model" in report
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
        )


def solve(
    file: File,
    *,
    timeout: float | None = None,
    solutions: int | Literal["all"] | None = None,
    hint: File | Solution | Values | None = None,
    assume: Values | Sequence[int] | Sequence[str] | None = None,
    on_solution: Callable[[Solution], bool | None] | None = None,
    arguments: Sequence[str] = (),
    **options: Any,
) -> Result:
    """Find a solution or the best one, or with `solutions` list that many.

    on_solution hears of each improving or listed solution, and ends the search by returning True.
    Ctrl-C ends it too: the result then holds the best solution so far, and is `interrupted`. Further
    options are those of "tandem solve", as in threads=1, gap=0.01 or save="best.txt"; `arguments` go to it as they are.
    """
    options |= {"timeout": timeout, "assume": assume or None, "output": "jsonl"}
    options |= {"all": True} if solutions == "all" else {"solutions": solutions}
    search = _Search(on_solution, keep=on_solution is None and (solutions is not None or "sample" in options))
    with tempfile.TemporaryDirectory() as scratch:
        hint_path = Path(scratch, "hint")
        options["hint"] = _hint_file(hint, hint_path)
        ending = run(_arguments("solve", [file], options, arguments), search.take, log=True)
    # Too little memory for an answer is an outcome, like too little time.
    if search.report.get("status") != "UNKNOWN" or "internal error" in ending.errors:
        with reworded(lambda message: re.sub(re.escape(str(hint_path)) + r"(:\d+)?", "the hint", message)):
            ending.require_answer(unsupported=search.report.get("status") == "UNSUPPORTED")
    if search.torn and not ending.interrupted:
        raise InternalError("tandem solve printed a line that is not JSON")
    return search.result(ending.interrupted)


def _hint_file(hint: File | Solution | Values | None, scratch: Path) -> str | None:
    if isinstance(hint, Solution):
        words = _assignments(hint.values) + [str(literal) for literal in hint.model or []]
    elif isinstance(hint, Mapping):
        words = _assignments(hint)
    else:
        return None if hint is None else os.fspath(hint)
    scratch.write_text("\n".join(words), encoding="utf-8")
    return str(scratch) if words else None


def count(file: File, *, timeout: float | None = None, **options: Any) -> int | Fraction:
    """Return the exact number of solutions, which is a Fraction if the file has weights."""
    report, ending = _report("count", [file], {**options, "timeout": timeout})
    ending.require_no_interrupt()
    if report.get("status") == "UNKNOWN":
        raise StoppedError(report["reason"])
    ending.require_answer(unsupported=report.get("status") == "UNSUPPORTED")
    # Unlike int, Decimal reads any number of digits.
    numerator, _, denominator = report["count"].partition("/")
    total = Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))
    return total.numerator if total.denominator == 1 else total


def check(instance: File, solution: File | None = None, *, proof: File | None = None) -> Verdict:
    """Check a file with a solver's output, or a proof that a formula has no model."""
    if (solution is None) == (proof is None):
        raise InputError("check takes either a solution or a proof")
    report, ending = _report("check", [instance] if solution is None else [instance, solution], {"proof": proof})
    ending.require_no_interrupt()
    ending.require_answer()
    return Verdict([Fault(f["message"], f.get("file"), f.get("line")) for f in report.get("faults", [])], report.get("cost"))


def convert(source: File, target: File, **options: Any) -> None:
    """Write a problem in the format that the target's extension or to="..." names."""
    ending = run(_arguments("convert", [source, target], options), lambda line: print(line, end=""))
    ending.require_no_interrupt()
    ending.require_answer()


def explain(file: File, *, timeout: float | None = None, **options: Any) -> Explanation:
    """Return a minimal set of constraints that have no solution together, or after Ctrl-C the smallest so far."""
    report, ending = _report("explain", [file], {**options, "timeout": timeout})
    ending.require_answer()
    members = [Member(member["index"], member.get("line", 0), member["text"]) for member in report["constraints"]]
    return Explanation(members, report["minimal"], report, ending.interrupted)
