"""From fMRIPrep's output to a figure of the shared responses and their maps.

Run it as: python fmri.py DERIVATIVES SPACE FIGURE.png [COMPONENTS]
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
from nilearn import image, plotting

from pyshica import SharedICA

derivatives, space, figure_file = sys.argv[1:4]
components = int(sys.argv[4]) if len(sys.argv) > 4 else 3

# The tree's own masks, confounds and repetition time are found beside each run, and applied by default.
model = SharedICA(components, space=space).fit(derivatives)
maps = model.maps_as_image()

figure, rows = plt.subplots(components, 2, figsize=(12, 2.2 * components), squeeze=False, layout="constrained")
for a, (course, brain) in enumerate(rows):
    quality = model.component_quality_[a]
    title = f"Component {a}: {quality['verdict']}, held-out r = {quality['held_out_correlation']:.2f}"
    print(title)
    course.plot(np.arange(model.sources_.shape[1]) / model.summary_["sampling_rate"], model.sources_[a], linewidth=0.8)
    course.set(title=title, ylabel="shared response (SD)")
    plotting.plot_stat_map(image.index_img(maps, a), bg_img=None, axes=brain, draw_cross=False)
rows[-1, 0].set_xlabel("time over all runs (s)")
figure.savefig(figure_file, dpi=120)
