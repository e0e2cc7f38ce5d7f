"""A function for each command. Keyword options are the command's flags, with _ for -."""

import math
import os
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from pathlib import Path
from typing import Any, Literal

from ._errors import InputError, InternalError, StoppedError, reworded
from ._program import Ending, run
from ._results import Explanation, Fault, Member, Result, Solution, Verdict
from ._search import OnBound, OnSolution, Search, parsed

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
        elif name == "certificate_timeout" and isinstance(value, Real):
            # Without the flag, the limit would follow from the timeout.
            value = _duration(float(value)) or 0
        if value is True:
            flags.append(flag)
        elif isinstance(value, Mapping):
            flags += [f"{flag}={assignment}" for assignment in assignments(value)]
        elif isinstance(value, Iterable) and not isinstance(value, str):
            flags += [f"{flag}={item}" for item in value] or [f"{flag}="]
        elif value is not None and value is not False:
            flags.append(f"{flag}={value}")
    return flags


def assignments(values: Mapping[str, Any]) -> list[str]:
    return [f"{name}={int(value) if isinstance(value, bool) else value}" for name, value in values.items()]


def _arguments(command: str, files: Sequence[File], options: Mapping[str, Any], extra: Sequence[str] = ()) -> list[str]:
    # After "--", a file whose name starts with a dash is still a file.
    return [command, *_flags(options), *extra, "--", *(os.fspath(file) for file in files)]


def _report(command: str, files: Sequence[File], options: Mapping[str, Any]) -> tuple[dict[str, Any], Ending]:
    lines: list[str] = []
    ending = run(_arguments(command, files, {**options, "json": True}), lines.append)
    report = parsed("".join(lines))
    if report is None:
        ending.require_no_interrupt()
        ending.require_answer()
        raise InternalError(f"tandem {command} printed no report")
    return report, ending


def solve(
    file: File,
    *,
    timeout: float | None = None,
    solutions: int | Literal["all"] | None = None,
    hint: File | Solution | Values | None = None,
    assume: Values | Sequence[int] | Sequence[str] | None = None,
    certificate: File | None = None,
    on_solution: OnSolution | None = None,
    on_bound: OnBound | None = None,
    verbose: bool = False,
    arguments: Sequence[str] = (),
    **options: Any,
) -> Result:
    """Find a solution or the best one, or with `solutions` list that many.

    on_solution hears of each improving or listed solution, and on_bound of the proved bound as it moves.
    Either ends the search by returning True. `verbose` prints the log as it happens.
    With `certificate`, the refutation, optimum or bound is proved again into that file; see the result's `certified`.
    Ctrl-C ends it too: the result then holds the best solution so far, and is `interrupted`. Further
    options are those of "tandem solve", as in threads=1, gap=0.01 or save="best.txt"; `arguments` go to it as they are.
    """
    options |= {"timeout": timeout, "assume": assume or None, "certificate": certificate, "output": "jsonl"}
    options |= {"all": True} if solutions == "all" else {"solutions": solutions}
    # The bounds are read from the log.
    options = {"stats": True, "verbose": bool(verbose or on_bound)} | options
    keep = on_solution is None and (solutions is not None or "sample" in options)
    search = Search(on_solution, on_bound, verbose or not on_bound, keep)
    with tempfile.TemporaryDirectory() as scratch:
        hint_path = Path(scratch, "hint")
        options["hint"] = _hint_file(hint, hint_path)
        ending = run(_arguments("solve", [file], options, arguments), search.take_line, log=True)
    # Too little memory for an answer is an outcome, like too little time.
    if search.report.get("status") != "UNKNOWN" or "internal error" in ending.errors:
        with reworded(lambda message: re.sub(re.escape(str(hint_path)) + r"(:\d+)?", "the hint", message)):
            ending.require_answer(unsupported=search.report.get("status") == "UNSUPPORTED")
    if (search.torn or search.wanted and not search.report) and not ending.interrupted:
        raise InternalError("tandem solve printed a line that is not JSON")
    return replace(search.result(ending.interrupted), _instance=os.path.abspath(file))


def _hint_file(hint: File | Solution | Values | None, scratch: Path) -> str | None:
    if isinstance(hint, Solution):
        words = assignments(hint.values) + [str(literal) for literal in hint.model or []]
    elif isinstance(hint, Mapping):
        words = assignments(hint)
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


def check(instance: File, solution: File | None = None, *, proof: File | None = None, certificate: File | None = None) -> Verdict:
    """Check a file with a solver's output, a proof that a formula has no model, or a certificate of solve."""
    if sum(given is not None for given in (solution, proof, certificate)) != 1:
        raise InputError("check takes either a solution or a proof, or else a certificate")
    files = [instance] if solution is None else [instance, solution]
    report, ending = _report("check", files, {"proof": proof, "certificate": certificate})
    ending.require_no_interrupt()
    ending.require_answer()
    faults = [Fault(f["message"], f.get("file"), f.get("line")) for f in report.get("faults", [])]
    return Verdict(faults, report.get("cost"), report.get("proved"), report.get("bound"))


def convert(source: File, target: File, **options: Any) -> None:
    """Write a problem in the format that the target's extension or to="..." names."""
    ending = run(_arguments("convert", [source, target], options), lambda line: print(line, end=""))
    ending.require_no_interrupt()
    ending.require_answer()


def explain(file: File, *, timeout: float | None = None, **options: Any) -> Explanation:
    """Return a minimal set of constraints that have no solution together, or after Ctrl-C the smallest so far."""
    report, ending = _report("explain", [file], {**options, "timeout": timeout})
    ending.require_answer()
    members = [Member(m["index"], m.get("line", 0), m["text"], m.get("label")) for m in report["constraints"]]
    return Explanation(members, report["minimal"], report, ending.interrupted)
