"""Finds and runs the tandem program."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ._errors import InputError, InternalError, ProgramNotFoundError, UnsupportedError

INPUT_STATUS = 2
# 1 is a fault that check found, and the others are the competitions' for an answer.
ANSWER_STATUSES = (0, 1, 10, 20, 30)


def program() -> str:
    """Return the program that TANDEM_PROGRAM names, or else the one in this package."""
    chosen = os.environ.get("TANDEM_PROGRAM")
    packaged = Path(__file__).parent / "bin" / ("tandem.exe" if os.name == "nt" else "tandem")
    found = shutil.which(chosen or str(packaged))
    if found is None and chosen:
        raise ProgramNotFoundError(f"TANDEM_PROGRAM names {chosen!r}, which is no program")
    if found is None:
        raise ProgramNotFoundError(f"{packaged} is missing: install tandem-csp again, or set TANDEM_PROGRAM")
    return found


def main() -> None:
    """Become the program, so that signals and the exit status are its own."""
    if os.name == "nt":
        sys.exit(subprocess.call([program(), *sys.argv[1:]]))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(program(), ["tandem", *sys.argv[1:]])


@dataclass(frozen=True)
class Ending:
    status: int
    errors: str
    interrupted: bool

    def require_no_interrupt(self) -> None:
        """Pass Ctrl-C on, where no result could tell of it."""
        if self.interrupted:
            raise KeyboardInterrupt

    def require_answer(self, unsupported: bool = False) -> None:
        """Raise the program's error, if it ended with one."""
        if self.status in ANSWER_STATUSES:
            return
        self.require_no_interrupt()
        message = "\n".join(line for line in self.errors.splitlines() if not line.startswith(("warning:", "note:", "c ")))
        if self.status != INPUT_STATUS:
            raise InternalError(message or f"tandem ended with status {self.status}")
        raise UnsupportedError(message) if unsupported or "does not support" in message else InputError(message)


def run(arguments: Sequence[str], on_line: Callable[[str], bool | None], log: bool = False) -> Ending:
    """Run the program, and pass on each line of its output.

    When on_line returns true, and on Ctrl-C, the program is asked for the answer that it has.
    `log` is for a command that prints lines of JSON: on_line then gets its "c" lines too, as they come.
    """
    interrupted = False
    with tempfile.TemporaryFile() as errors:

        def sort(line: str) -> bool | None:
            if line.startswith(("{", "c ")):
                return on_line(line)
            errors.write(line.encode())
            return False

        take = sort if log else on_line
        with subprocess.Popen(
            [program(), *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT if log else errors,
            encoding="utf-8",
            errors="replace",
        ) as process:
            try:
                try:
                    _follow(process, take)
                except KeyboardInterrupt:
                    interrupted = True
                    process.terminate()
                    _follow(process, take)
            except BaseException:
                process.kill()
                raise
        errors.seek(0)
        text = errors.read().decode(errors="replace")
    for line in text.splitlines():
        if line.startswith("warning:"):
            print(line, file=sys.stderr)
    return Ending(process.returncode, text, interrupted)


def _follow(process: "subprocess.Popen[str]", on_line: Callable[[str], bool | None]) -> None:
    assert process.stdout is not None
    for line in process.stdout:
        if on_line(line):
            process.terminate()
    process.wait()
