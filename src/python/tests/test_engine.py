"""The worker's life: one for each process, which stops when it is told to and leaves nothing."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import joblib
import numpy as np
import pytest
import threadpoolctl

from pyshica import SharedICA, ShicaError, _worker
from simulated import VIEWS, Array, P

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes through /proc")

ENDLESS = 1_000_000


def engine() -> int:
    return _worker.worker()._process.pid


def noise(seed: int) -> Array:
    return SharedICA(P, random_state=seed, restarts=1).fit(VIEWS).noise_variance_


def open_files(process: int) -> list[str]:
    return [str(link.readlink()) for link in Path(f"/proc/{process}/fd").iterdir() if link.exists()]


def has_ended(process: int) -> bool:
    for _ in range(300):
        try:
            if Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] == "Z":
                return True
        except (FileNotFoundError, ProcessLookupError):
            return True
        time.sleep(0.1)
    return False


def test_one_engine_serves_every_thread_and_holds_no_port_or_memory() -> None:
    threads_of_blas = threadpoolctl.threadpool_info()
    expected, first = [noise(seed) for seed in range(8)], engine()
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(noise, range(8))), expected)
    assert engine() == first
    assert threadpoolctl.threadpool_info() == threads_of_blas
    assert not [name for name in open_files(first) + open_files(os.getpid()) if "memfd:pyshica" in name]
    ports = "".join(table.read_text() for table in Path(f"/proc/{first}/net").glob("[tu][cd]p*")).split()
    assert not [name for name in open_files(first) if name.startswith("socket:") and name[8:-1] in ports]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_other_processes_start_engines_of_their_own() -> None:
    expected, first = noise(0), engine()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_array_equal(pool.apply_async(noise, [0]).get(60), expected)
    model = SharedICA(P).fit(VIEWS)
    (sources,) = joblib.Parallel(2)([joblib.delayed(model.transform)(VIEWS)])
    np.testing.assert_allclose(sources, model.sources_, atol=1e-9)
    assert engine() == first


def test_progress_shows_and_ctrl_c_stops_the_fit(monkeypatch: pytest.MonkeyPatch) -> None:
    shown: list[str] = []

    def press_ctrl_c_at_first_progress(text: str) -> None:
        shown.append(text)
        if len(shown) == 1:
            threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()

    # A shell starts a job in the background with Ctrl-C ignored, and the fit would then never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    monkeypatch.setattr(sys.stderr, "write", press_ctrl_c_at_first_progress)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    first = engine()
    with pytest.raises(KeyboardInterrupt):
        SharedICA(P, restarts=ENDLESS, verbose=True).fit(VIEWS)
    assert "0:0" in shown[0]
    # Had the fit not stopped, its engine would have been replaced.
    assert engine() == first


def test_a_model_outlives_its_engine() -> None:
    model = SharedICA(P).fit(VIEWS)
    threading.Timer(0.2, os.kill, [engine(), signal.SIGKILL]).start()
    with pytest.raises(ShicaError, match="The engine ended"):
        SharedICA(P, restarts=ENDLESS).fit(VIEWS)
    np.testing.assert_allclose(model.transform(VIEWS), model.sources_, atol=1e-9)


def test_a_killed_python_leaves_no_process_and_no_file(tmp_path: Path) -> None:
    script = (
        "import sys; sys.modules['sklearn'] = None; import pyshica, simulated;"
        "print(pyshica._worker.worker()._process.pid, flush=True);"
        f"pyshica.SharedICA(restarts={ENDLESS}).evaluate(simulated.VIEWS)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script],
        cwd=Path(__file__).parent,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        stdout=subprocess.PIPE,
    ) as python:
        its_engine = int(next(iter(python.stdout or ())))
        while python.poll() is None and not list(tmp_path.glob("*/*")):
            time.sleep(0.05)
        python.kill()
    assert python.returncode == -signal.SIGKILL
    assert has_ended(its_engine)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("step", [1, 2])
def test_python_makes_no_copy_beside_the_shared_one(step: int) -> None:
    views = np.random.default_rng(0).normal(size=(3, 100, 40_000))[:, :, ::step]
    views += views[0, :1]
    tracemalloc.start()
    SharedICA(1, method="j").fit(views)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < views[0].nbytes / 2
