"""The one engine of this Python process: a JVM beside it, which speaks lines of JSON over two pipes.

A JVM inside the process would share NumPy's OpenBLAS and its thread count, and would not survive a fork.
"""

import atexit
import contextlib
import itertools
import json
import os
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pyshica import _user
from pyshica._errors import ShicaError

Message = dict[str, Any]

_PROTOCOL = 1
_PACKAGE = Path(__file__).parent
_PATIENCE_SECONDS = 2
# What runs once in a call would otherwise be interpreted for the first 200 calls.
_EARLY_COMPILING = "-XX:Tier0InvokeNotifyFreqLog=2 -XX:Tier3InvocationThreshold=8 -XX:Tier3MinInvocationThreshold=4"
_SETTINGS = ("SHICA_COMMAND", "SHICA_OPTS", "JAVA_HOME")
_INSTALL_READABLY = (
    "The user that Python now runs as must be able to read and run the engine, and to enter its folders."
)


class Worker:
    """A running ``shica worker``. Any number of threads may call it at once. It ends when its input is closed."""

    def __init__(self) -> None:
        self.settings = _settings()
        command = _command()
        self._waiting: dict[int, queue.SimpleQueue[Message | None]] = {}
        self._ids = itertools.count()
        self._sending = threading.RLock()
        self._log = tempfile.TemporaryFile(dir=_user.temporary_folder())  # noqa: SIM115
        self._logged = ""
        its_input, self._requests = os.pipe()
        self._replies, its_output = os.pipe()
        try:
            # In the package's folder it finds no side files for recordings that are in memory.
            self._process = _user.start(
                [*command, "worker"],
                stdin=its_input,
                stdout=its_output,
                stderr=self._log,
                cwd=_PACKAGE if _user.may(_PACKAGE, os.X_OK) else os.sep,
                env={**os.environ, "SHICA_OPTS": f"{_EARLY_COMPILING} {os.environ.get('SHICA_OPTS', '')}"},
            )
        except OSError as error:
            os.close(self._requests)
            os.close(self._replies)
            self._log.close()
            raise ShicaError(f"{command[-1]} could not be started: {error.strerror}. {_INSTALL_READABLY}") from error
        finally:
            os.close(its_input)
            os.close(its_output)
        self.running = True
        self._lines = open(self._replies, "rb", closefd=False)  # noqa: SIM115
        try:
            self._await_greeting(command[-1])
        except BaseException:
            self.stop()
            os.close(self._replies)
            raise
        threading.Thread(target=self._listen, name="pyshica", daemon=True).start()

    def call(self, request: Message, say: Callable[[str], object]) -> Message:
        """Return the reply to a request. Whatever interrupts the wait also stops the work."""
        number = next(self._ids)
        line = _line({**request, "id": number})
        replies = self._waiting[number] = queue.SimpleQueue()
        try:
            self._send(line)
            while (reply := replies.get()) is not None and "say" in reply:
                say(reply["say"])
        except BaseException:
            self._cancel(number)
            raise
        finally:
            del self._waiting[number]
        if reply is None:
            raise ShicaError(
                f"The engine ended with status {self._process.wait()}, perhaps for want of memory. The next call starts"
                f" it again. {self._last_words()}".strip()
            )
        return reply

    def stop(self, patience: float = _PATIENCE_SECONDS) -> None:
        """End the worker, and wait until it has gone."""
        with self._sending:
            self.running = False
            if self._requests >= 0:
                os.close(self._requests)
                self._requests = -1
        try:
            self._process.wait(patience)
        except subprocess.TimeoutExpired:
            pass
        finally:
            if self._process.poll() is None:
                self._kill()
            self._last_words()

    def disown(self) -> None:
        """Let go in a forked child, whose copies of the pipes would keep the parent's worker alive, and overhear it."""
        if self._requests >= 0:
            os.close(self._requests)
            os.close(self._replies)
        self._process.returncode = 0

    def _await_greeting(self, command: str) -> None:
        noise = []
        for line in self._lines:
            if line.startswith(b"{"):
                if json.loads(line).get("protocol") == _PROTOCOL:
                    return
                raise ShicaError(f"{command} is of another version than pyshica. Update it, or unset SHICA_COMMAND.")
            noise.append(line.decode(errors="replace"))
        raise ShicaError(f"{command} did not start as pyshica's engine. {''.join(noise)}{self._last_words()}")

    def _listen(self) -> None:
        try:
            for line in self._lines:
                # Flags in SHICA_OPTS can make the JVM print lines of its own.
                if line.startswith(b"{") and line.endswith(b"\n"):
                    reply = json.loads(line)
                    if (replies := self._waiting.get(reply["id"])) is not None:
                        replies.put(reply)
        finally:
            self.stop()
            os.close(self._replies)
            for replies in list(self._waiting.values()):
                replies.put(None)

    def _send(self, line: bytes) -> None:
        with self._sending:
            rest = memoryview(line)
            try:
                while rest:
                    rest = rest[os.write(self._requests, rest) :]
            except OSError:
                for replies in list(self._waiting.values()):
                    replies.put(None)
                self.running = False
            except BaseException:
                # Half a request cannot be taken back.
                self.stop(0)
                raise

    def _cancel(self, number: int) -> None:
        """Stop one call. A worker that does not answer in time, as inside LAPACK, is replaced."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        try:
            self._send(_line({"cancel": number}))
            while "say" in (self._waiting[number].get(timeout=max(0, deadline - time.monotonic())) or {}):
                pass
        except (queue.Empty, KeyboardInterrupt):
            self.stop(0)

    def _kill(self) -> None:
        if sys.platform == "win32":
            self._process.kill()
        else:
            # A worker of the user that this process once was takes no signal, and ends since its input is closed.
            with contextlib.suppress(PermissionError):
                # On its first run the launcher has a child of its own, and a folder to remove.
                with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                    os.killpg(self._process.pid, signal.SIGTERM)
                    self._process.wait(0.5)
                self._process.kill()
        self._process.wait()

    def _last_words(self) -> str:
        """Return the end of what a worker that has ended wrote to its standard error."""
        with self._sending:
            if not self._log.closed:
                with self._log:
                    self._log.seek(0)
                    self._logged = self._log.read().decode(errors="replace").strip()[-2000:]
            return self._logged


_starting = threading.Lock()
_worker: Worker | None = None
_inherited: list[Worker] = []


def worker() -> Worker:
    """Return this process's worker. One is started if there is none, or if its settings or user have changed."""
    global _worker
    with _starting:
        if _worker is None or not _worker.running or _worker.settings != _settings():
            _stop()
            _worker = Worker()
        return _worker


def stop_engine() -> None:
    """End the engine now, and not when Python ends. Models stay valid, and the next call starts another."""
    with _starting:
        _stop()


def _stop() -> None:
    global _worker
    if _worker is not None:
        _worker.stop()
        _worker = None


def _after_fork() -> None:
    global _starting, _worker
    _starting = threading.Lock()
    if _worker is not None:
        _worker.disown()
        # Collecting it would wait for a lock that one of the parent's threads holds.
        _inherited.append(_worker)
        _worker = None


def _settings() -> tuple[object, ...]:
    return *map(os.environ.get, _SETTINGS), _user.identity()


def _command() -> list[str]:
    """Return the command that SHICA_COMMAND names, or else the wheel's own, or else the shica on the PATH."""
    packed = _PACKAGE / "engine" / "bin"
    if "SHICA_COMMAND" not in os.environ and _user.may(packed, os.X_OK):
        return [str(packed / "shica.cmd")] if sys.platform == "win32" else ["/bin/sh", str(packed / "shica")]
    name = os.environ.get("SHICA_COMMAND", "shica")
    found = shutil.which(name)
    if found is None:
        raise ShicaError(
            f"The command {name} was not found. Put shica's bin folder on the PATH, or name it in SHICA_COMMAND."
            f" {_INSTALL_READABLY}"
        )
    return [str(Path(found).absolute())]


def _line(message: Message) -> bytes:
    return json.dumps(message, separators=(",", ":"), allow_nan=False).encode() + b"\n"


atexit.register(_stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
