"""Files that live in memory, through which arrays and models pass to the worker and back."""

import contextlib
import ctypes
import os
import subprocess
import sys
import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyshica import _user

_CLOSE_ON_EXEC = 1
_GET_DUMPABLE = 3
# Builds of Python for older Linux, conda's among them, lack os.memfd_create.
_LIBC = ctypes.CDLL(None, use_errno=True) if sys.platform == "linux" else None


class MemoryFile:
    """A file that the worker opens by its path. On Linux it is on no disk, and ends with this process at the latest."""

    def __init__(self) -> None:
        self._holder: subprocess.Popen[bytes] | None = None
        if _LIBC is None:
            descriptor, self.path = tempfile.mkstemp(prefix="pyshica-", dir=_user.temporary_folder())
        else:
            descriptor = _LIBC.memfd_create(b"pyshica", _CLOSE_ON_EXEC)
            if descriptor < 0:
                raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
        self._file = os.fdopen(descriptor, "r+b", buffering=0)
        self.size = 0
        if _LIBC is not None:
            os.fchmod(descriptor, 0o600)
            if _LIBC.prctl(_GET_DUMPABLE, 0, 0, 0, 0) != 1:
                self._holder = _hold(descriptor)
            self.path = f"/proc/{self._holder.pid if self._holder else os.getpid()}/fd/{descriptor}"

    def append(self, content: bytes | NDArray[Any]) -> None:
        """Add bytes, or those of a C-contiguous array."""
        rest = memoryview(content if isinstance(content, bytes) else content.reshape(-1).view(np.uint8).data)
        self.size += len(rest)
        while rest:
            rest = rest[self._file.write(rest) :]

    def append_npy(self, array: NDArray[Any]) -> None:
        """Add an array in NumPy's format."""
        np.save(self._file, array)

    def content(self) -> bytes:
        """Return what the worker wrote."""
        return self._file.readall()

    def is_empty(self) -> bool:
        """Return whether nobody has written to it."""
        return os.fstat(self._file.fileno()).st_size == 0

    def array(self) -> NDArray[np.float64]:
        """Return the array that the worker wrote in NumPy's format."""
        array: NDArray[np.float64] = np.load(self._file)
        return array

    def close(self) -> None:
        """Free the memory, though the worker may still have it mapped."""
        with contextlib.suppress(OSError), self._file:
            self._file.truncate(0)
        if self._holder is not None:
            # A forked child may have a copy of its input, which would keep it waiting.
            with self._holder, contextlib.suppress(PermissionError):
                self._holder.kill()
        if _LIBC is None:
            with contextlib.suppress(OSError):
                os.unlink(self.path)  # noqa: PTH108


def _hold(descriptor: int) -> subprocess.Popen[bytes]:
    """Start a process that only keeps a file open, and ends with this one at the latest.

    Once a process has changed its user, Linux closes its /proc/PID/fd to all but root. To open that again would show
    the new user whatever root left in its memory. A fresh process has no such past, and is open to its own user alone.
    """
    holder = _user.start(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, pass_fds=[descriptor], bufsize=0)
    assert holder.stdin is not None and holder.stdout is not None
    # The echo shows that it runs; until then it is as closed as its parent.
    holder.stdin.write(b"\n")
    holder.stdout.read(1)
    return holder
