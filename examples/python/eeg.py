"""From raw EEG of people who saw one film to a figure of the shared responses and their scalp maps.

Run it as: python eeg.py FOLDER EVENT SECONDS FIGURE.png [COMPONENTS]
FOLDER has a FIF file for each person, and EVENT is the annotation at which the film starts.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import mne
from sklearn.model_selection import KFold, cross_val_score

from pyshica import ByTime, SharedICA

folder, event, seconds, figure_file = sys.argv[1:5]
components = int(sys.argv[5]) if len(sys.argv) > 5 else 3

raws = {file.stem: mne.io.read_raw(file, verbose="error") for file in sorted(Path(folder).glob("*.fif"))}
for raw in raws.values():
    if raw.get_montage() is None:
        raw.set_montage("easycap-M1")

# The recordings may differ in start, length, rate and bad channels.
film = ByTime(raws, align=event, window=(0, float(seconds)), resample=100)
model = SharedICA(components).fit(film)
scores = cross_val_score(SharedICA(components), film, cv=KFold(3))
maps = model.maps_as_evoked()

figure, rows = plt.subplots(
    components, 2, figsize=(11, 2.2 * components), width_ratios=(4, 1), squeeze=False, layout="constrained"
)
for a, (course, scalp) in enumerate(rows):
    quality = model.component_quality_[a]
    title = f"Component {a}: {quality['verdict']}, held-out r = {quality['held_out_correlation']:.2f}"
    print(title)
    course.plot(model.times_, model.sources_[:, a], linewidth=0.5)
    course.set(title=title, ylabel="shared response (SD)")
    mne.viz.plot_topomap(maps.data[:, a], maps.info, axes=scalp, show=False)
rows[-1, 0].set_xlabel(f"time from {event} (s)")
figure.suptitle(f"The others predict {scores.mean():.0%} of a person's variance on held-out time")
figure.savefig(figure_file, dpi=120)
