"""Processes of "tandem serve", and the pool that spares a small solve the cost of starting one."""

import atexit
import json
import os
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ._errors import InputError, InternalError, UnsupportedError
from ._program import program

Message = dict[str, Any]

_PROTOCOL = 1
_ERRORS = {"input": InputError, "unsupported": UnsupportedError}
# A program may hold thousands of solvers, and uses a few at a time. The others lose their processes.
_MOST_IDLE = 8


class Connection:
    """One process. It holds the first `added` instances of its owner."""

    def __init__(self) -> None:
        self.chosen_program = os.environ.get("TANDEM_PROGRAM")
        self.owner: Callable[[], object] = lambda: None
        self.added = 0
        # From a request to its reply. Whatever fails in between leaves the process out of step.
        self.busy = True
        command = [program(), "serve"]
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        try:
            if (version := self._receive().get("protocol")) != _PROTOCOL:
                raise InternalError(f"{command[0]} speaks protocol {version}, and this package {_PROTOCOL}")
        except BaseException:
            self.close()
            raise
        self.busy = False

    def ask(self, request: Message) -> Message:
        self._send(request)
        return self._conclude(self._receive())

    def search(self, request: Message, on_event: Callable[[Message], bool]) -> tuple[Message, bool]:
        """Return the reply, and whether Ctrl-C came. That, or a true from on_event, stops the search."""
        self._send(request)
        reply: Message = {}
        interrupted = False
        try:
            while "event" in (message := self._receive()) and not on_event(message):
                pass
            if "event" not in message:
                reply = message
                return self._conclude(reply), False
        except KeyboardInterrupt:
            interrupted = True
        # Ctrl-C can tear a line or lose one, so only the reply to the stop shows that all has come.
        self._send({"op": "stop"})
        while (message := self._receive(may_be_torn=interrupted)).get("done") != "stop":
            if "event" in message:
                on_event(message)
            elif message:
                reply = message
        if not self._conclude(reply):
            raise KeyboardInterrupt
        return reply, interrupted

    def _conclude(self, reply: Message) -> Message:
        self.busy = False
        if "error" in reply:
            raise _ERRORS.get(reply["kind"], InternalError)(reply["error"])
        return reply

    def _send(self, request: Message) -> None:
        assert self.process.stdin is not None
        line = json.dumps(request).encode() + b"\n"
        self.busy = True
        try:
            self.process.stdin.write(line)
            self.process.stdin.flush()
        except OSError:
            raise self._ended() from None

    def _receive(self, may_be_torn: bool = False) -> Message:
        assert self.process.stdout is not None
        line = self.process.stdout.readline()
        if not line.endswith(b"\n"):
            raise self._ended()
        with suppress(ValueError):
            if isinstance(message := json.loads(line.decode()), dict):
                return message
        if may_be_torn:
            return {}
        raise InternalError(f"tandem serve printed a line that is no JSON object: {line[:80]!r}")

    def _ended(self) -> InternalError:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(timeout=1)
        self.process.kill()
        status = self.process.wait()
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace").strip()
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return InternalError(f"the solver's process {how}" + (f": {last_words}" if last_words else ""))

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.close_files()

    def close_files(self) -> None:
        for file in self.process.stdin, self.process.stdout, self._errors:
            if file is not None:
                with suppress(OSError):
                    file.close()


class _Pool:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        # The one that has waited longest comes first.
        self._idle: list[Connection] = []

    @contextmanager
    def lease(self, owner: object) -> Iterator[Connection]:
        """Lend the owner's process, or else an empty one."""
        connection = self._take(owner) or Connection()
        try:
            if connection.owner() is not owner:
                if connection.added:
                    connection.ask({"op": "reset"})
                connection.owner, connection.added = weakref.ref(owner), 0
            yield connection
        finally:
            self._give_back(connection)

    def _take(self, owner: object) -> Connection | None:
        with self._lock:
            for connection in reversed(self._idle):
                if connection.owner() is owner:
                    self._idle.remove(connection)
                    return connection
            for connection in [c for c in reversed(self._idle) if c.owner() is None]:
                self._idle.remove(connection)
                if connection.process.poll() is None and connection.chosen_program == os.environ.get("TANDEM_PROGRAM"):
                    return connection
                connection.close()
        return None

    def _give_back(self, connection: Connection) -> None:
        if connection.busy:
            connection.close()
            return
        with self._lock:
            self._idle.append(connection)
            if len(self._idle) > _MOST_IDLE:
                self._idle.pop(0).close()

    def close(self, owner: object = None) -> None:
        """End the idle processes of one owner, or all."""
        with self._lock:
            for connection in [c for c in self._idle if owner is None or c.owner() is owner]:
                self._idle.remove(connection)
                connection.close()

    def leave_to_parent(self) -> None:
        """After a fork, the processes are the parent's. They end with it only if no child holds their input open."""
        for connection in self._idle:
            connection.close_files()
            connection.process.returncode = 0
        self._lock, self._idle = threading.Lock(), []


pool = _Pool()
atexit.register(pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=pool.leave_to_parent)
