"""The user that this process acts as. A server changes it after its start, so no answer here is kept."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def identity() -> tuple[int, ...]:
    """Return what decides which files this process may open."""
    return () if sys.platform == "win32" else (os.geteuid(), os.getegid(), *os.getgroups())


def may(path: str | Path, access: int) -> bool:
    """Return whether a path exists and allows an access, such as ``os.W_OK``."""
    return os.access(path, access, effective_ids=os.access in os.supports_effective_ids)


def temporary_folder() -> str:
    """Return Python's temporary folder, unless it was chosen for an earlier user and is closed to this one."""
    folder = tempfile.gettempdir()
    return folder if may(folder, os.W_OK | os.X_OK) else "/tmp"


def start(command: Sequence[str], **options: Any) -> subprocess.Popen[bytes]:
    """Start a process as this user. In a session of its own it does not hear Ctrl-C, which is Python's to handle."""
    # After seteuid alone, the launcher's shell would turn back into the real user.
    if sys.platform != "win32" and (os.getuid(), os.getgid()) != (os.geteuid(), os.getegid()):
        options.update(user=os.geteuid(), group=os.getegid())
    return subprocess.Popen(command, start_new_session=True, **options)
