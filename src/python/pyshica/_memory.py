"""Files that live in memory, through which arrays and models pass to the worker and back."""

import contextlib
import ctypes
import os
import sys
import tempfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

_CLOSE_ON_EXEC = 1
# Builds of Python for older Linux, conda's among them, lack os.memfd_create.
_LIBC = ctypes.CDLL(None, use_errno=True) if sys.platform == "linux" else None


class MemoryFile:
    """A file that the worker opens by its path. On Linux it is on no disk, and ends with this process at the latest."""

    def __init__(self) -> None:
        if _LIBC is None:
            descriptor, self.path = tempfile.mkstemp(prefix="pyshica-")
        else:
            descriptor = _LIBC.memfd_create(b"pyshica", _CLOSE_ON_EXEC)
            if descriptor < 0:
                raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
            self.path = f"/proc/{os.getpid()}/fd/{descriptor}"
        self._file = os.fdopen(descriptor, "r+b", buffering=0)
        self.size = 0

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
        if _LIBC is None:
            with contextlib.suppress(OSError):
                os.unlink(self.path)  # noqa: PTH108
