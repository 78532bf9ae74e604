"""A server that starts as root and becomes another user, whose home and temporary folders are still root's."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from pyshica import _worker

pytestmark = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs root on Linux")

SERVER = """
import encodings.idna, os, subprocess, sys, zipfile  # Python's own files may be closed to the new user.
from pathlib import Path
sys.modules["sklearn"] = None
from numpy.testing import assert_allclose
from pyshica import SharedICA, _memory, _worker, stop_engine
from simulated import VIEWS, P

USER, STRANGER = 65534, 65533

def engine():
    return Path(f"/proc/{_worker.worker()._process.pid}")

def become(set_group, set_user):
    os.setgroups([])
    set_group(USER)
    set_user(USER)

def serve():
    model = SharedICA(P, method="j").fit(VIEWS)
    assert_allclose(model.sources_, expected, atol=1e-9)
    assert_allclose(model.transform(VIEWS), expected, atol=1e-9)
    assert "Uid:" + f"\\t{USER}" * 4 in (engine() / "status").read_text()
    assert Path("/proc/self/fd").stat().st_uid == 0, "the new user must not see into this process"

def reads(user, path):
    return subprocess.run(["cat", path], user=user, group=user, extra_groups=[], capture_output=True).stdout

expected = SharedICA(P, method="j").fit(VIEWS).sources_
of_root = engine()

if os.fork() == 0:
    become(os.setgid, os.setuid)
    serve()
    stop_engine()
    os._exit(0)
assert os.wait()[1] == 0
assert engine() == of_root

become(os.setegid, os.seteuid)
serve()
assert not of_root.exists()
memory = _memory.MemoryFile()
memory.append(b"samples")
os.seteuid(0)
assert (reads(USER, memory.path), reads(STRANGER, memory.path)) == (b"samples", b"")
memory.close()

of_root = engine()
become(os.setgid, os.setuid)
serve()
assert not of_root.exists()
stop_engine()
try:
    sys.exit(f"A process was left: {os.waitpid(-1, os.WNOHANG)}")
except ChildProcessError:
    pass
"""


def test_the_engine_follows_a_change_of_user(tmp_path: Path) -> None:
    launcher = Path(_worker._command()[-1]).resolve()
    installed = launcher.parent.parent if launcher.parent.name == "bin" else launcher.parent / "target/launcher"
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        public = Path(name)
        public.chmod(0o1777)
        for part in ("bin", "lib", "native-config"):
            shutil.copytree(installed / part, public / part)
        (public / "bin/shica").chmod(0o755)
        settings = {
            "HOME": str(tmp_path),
            "TMPDIR": str(tmp_path),
            "SHICA_COMMAND": str(public / "bin/shica"),
            # No user can make this cache. Without a home, the natives go to Java's temporary folder.
            "SHICA_CACHE": os.devnull,
            "SHICA_OPTS": f"-Djava.io.tmpdir={public}",
        }
        command = [sys.executable, "-c", SERVER]
        subprocess.run(command, cwd=Path(__file__).parent, env={**os.environ, **settings}, check=True, timeout=300)
