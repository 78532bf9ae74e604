"""What the commands write, as Python objects that a notebook shows."""

import html
import json
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyshica._errors import warn
from pyshica._worker import Message


class Report:
    """A page that needs no other file. A notebook shows it when it is a cell's last value."""

    def __init__(self, page: str) -> None:
        self.html = page

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page to a file."""
        Path(path).write_text(self.html, encoding="utf-8")

    def __repr__(self) -> str:
        return "<Report: show it in a notebook, or save it and open it in a browser>"

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return f'<iframe srcdoc="{html.escape(self.html)}" style="width:100%;height:80vh;border:0"></iframe>'


class Results(dict[str, Any]):
    """The content of a command's JSON file. ``report`` is its page, and ``images`` has its maps by name.

    After ``stats``, ``time_courses`` has each subject's held-out components, shaped (components, samples).
    """

    report: Report
    images: dict[str, Any]
    time_courses: list[NDArray[np.float64]]

    @classmethod
    def read(cls, file: Path, page: str, findings: list[Message]) -> "Results":
        """Read a JSON file and the page beside it, and raise the command's warnings."""
        warnings = [finding["text"] for finding in findings]
        results = cls(json.loads(file.read_text(encoding="utf-8")), warnings=warnings)
        results.report = Report(file.with_name(page).read_text(encoding="utf-8"))
        results.images = {}
        courses = sorted(file.parent.glob("time-courses/*.npy"), key=lambda path: int(path.name.partition("_")[0]))
        results.time_courses = [np.load(path) for path in courses]
        for text in warnings:
            warn(text)
        return results

    def _repr_html_(self) -> str:
        return self.report._repr_html_()
