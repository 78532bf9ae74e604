"""Usage: walkthroughs.py DOCS [PAGE...]. Follows the numbered steps of each walk-through, in the current folder.

Blocks of sh and Python are run. A block of text must start a line in the output of the commands before it, and a block
of Java must be in the example that the page links to. The steps must draw the picture that they show.
"""

import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

# The variables that a page's Python leaves behind.
Names = dict[str, Any]


def film(names: Names) -> None:
    truth = np.load("out/film/truth/sources.npy")
    found = abs(np.corrcoef(truth, names["sources"][:3])[:3, 3:]).max(axis=1)
    assert (found > 0.8).all(), f"the shared components correlate with the film's by {found}"


def words(names: Names) -> None:
    differing = names["courses"].query("p_value <= 0.05")
    assert set(differing.component) == {0}, f"only the N400 should differ: {differing}"
    assert 0.2 < differing.time.min() < 0.4 < differing.time.max() < 0.6, f"the N400 lies around 0.4 s: {differing}"


def decoding(names: Names) -> None:
    accuracy = names["accuracy"]
    assert (accuracy["components"] > accuracy["voxels"]).all(), f"every subject should gain: {accuracy}"
    assert 0.4 < accuracy["voxels"].mean() < 0.5, f"the page says about 45% with voxels: {accuracy}"
    assert accuracy["components"].mean() > 0.8, f"the page says over 80% with components: {accuracy}"


def live(names: Names) -> None:
    found = abs(np.corrcoef(names["true"], names["live"])[:4, 4:]).max(axis=1)
    assert (found > 0.8).all(), f"the live sources correlate with the true ones by {found}"


CHECKS: dict[str, Callable[[Names], None]] = {"fmri": film, "eeg": words, "decoding": decoding, "live": live}


def follow(page: Path) -> Names:
    text = page.read_text()
    steps = "".join(section for section in re.split(r"^## ", text, flags=re.M) if section[0].isdigit())
    names: Names = {}
    output = ""
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", steps, re.M | re.S):
        if language == "sh":
            output = subprocess.run(["bash", "-exc", block], check=True, stdout=subprocess.PIPE, text=True).stdout
            print(output, end="", flush=True)
        elif language == "python":
            exec(compile(block, f"a block of {page.name}", "exec"), names)
        elif language == "text":
            assert f"\n{block.strip()}" in f"\n{output}", f"{page.name} shows output that did not come: {block}"
        else:
            [example] = re.findall(rf"\]\((\S+\.{language})\)", text)
            source = (page.parent / example).read_text()
            assert "".join(block.split()) in "".join(source.split()), f"{example} does not have: {block}"
    [picture] = re.findall(r"!\[.*\]\((.*)\)", steps)
    assert Path("out", Path(picture).name).is_file(), f"{page.name} does not draw {picture}"
    return names


if __name__ == "__main__":
    for name in sys.argv[2:] or CHECKS:
        CHECKS[name](follow(Path(sys.argv[1], f"{name}.md")))
