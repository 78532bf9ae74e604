"""From simulated evoked MEG of ten people to the places of their shared responses, by fitting a dipole to each map.

Run it as: python dipoles.py
It downloads nothing, and needs an MNE that has `read_meg_canonical_info`.
"""

from typing import Any

import mne
import numpy as np
from numpy.typing import NDArray

from pyshica import SharedICA

mne.set_log_level("error")
rng = np.random.default_rng(0)

RATE, NOISE = 500.0, 10e-15  # Hz, tesla
TIMES = np.arange(-0.1, 0.7, 1 / RATE)
# A visual, an auditory and a motor source, in metres: right, front and up.
PLACES = np.array([[0.01, -0.055, 0.05], [-0.055, 0.01, 0.05], [0.035, 0.01, 0.09]])
LATENCIES, WIDTHS = np.array([[0.1], [0.2], [0.4]]), np.array([[0.02], [0.03], [0.06]])

head = mne.make_sphere_model(r0=(0, 0, 0.04), head_radius=None)
helmet = mne.channels.read_meg_canonical_info("neuromag")
helmet = mne.pick_info(helmet, mne.pick_types(helmet, meg="mag"))


def simulate(places: NDArray[np.float64]) -> Any:
    """Return the response of one person, who has their own head position, bad sensor and heartbeat."""
    info = mne.create_info(helmet["ch_names"], RATE, "mag")
    for channel, sensor in zip(info["chs"], helmet["chs"], strict=True):
        channel.update(sensor)
    shift = np.array([0, 0, 0.04]) + rng.normal(0, 0.004, 3)
    info["dev_head_t"] = mne.transforms.Transform("meg", "head", mne.transforms.translation(*shift))

    # MEG sees only the currents that run along the sphere.
    directions = np.cross(places - head["r0"], np.array([1, 1, 0]) + rng.normal(0, 0.2, (3, 3)))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    dipoles = mne.Dipole(np.arange(3), places, np.ones(3), directions, np.ones(3))
    fields = mne.make_forward_dipole(dipoles, head, info)[0]["sol"]["data"]
    phase = (TIMES - LATENCIES) / WIDTHS
    currents = 50e-9 * phase * np.exp(-(phase**2) / 2) + rng.normal(0, 2e-9, phase.shape)  # ampere metres

    heart = 20 * NOISE * np.outer(rng.normal(size=len(fields)), rng.normal(size=len(TIMES)))
    data = fields @ currents + heart + rng.normal(0, NOISE, heart.shape)
    info["bads"] = [info["ch_names"][rng.integers(len(fields))]]
    projectors = mne.compute_proj_evoked(mne.EvokedArray(heart, info), n_mag=1)
    return mne.EvokedArray(data, info, tmin=TIMES[0]).add_proj(projectors)


truth = PLACES + rng.normal(0, 0.005, (10, 3, 3))
model = SharedICA(3).fit([simulate(places) for places in truth])
print("Verdicts:", ", ".join(quality["verdict"] for quality in model.component_quality_))

for subject in range(2):
    # A map is a field pattern, so it goes where an evoked response would, with its projectors and head position.
    maps = model.maps_as_evoked(subject)
    found, _ = mne.fit_dipole(maps, mne.make_ad_hoc_cov(maps.info), head)
    millimetres = 1000 * np.linalg.norm(truth[subject][:, None] - found.pos, axis=2)
    for source, a in enumerate(millimetres.argmin(axis=1)):
        error = millimetres[source, a]
        print(f"Subject {subject}, component {a}: {error:.1f} mm from source {source}, {found.gof[a]:.0f}% explained")
        assert error < 10
