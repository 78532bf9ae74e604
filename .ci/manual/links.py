"""Usage: links.py PAGE... Fails if a Markdown page links to a file or a heading that is not there."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors(page: Path) -> set[str]:
    """Return the names that GitHub gives to the page's headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def broken(page: Path) -> Iterator[str]:
    for link in re.findall(r'(?:\]\(|<img src=")(?!https?:)([^)"]+)', prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or target.stat().st_size == 0 or (anchor and anchor not in anchors(target)):
            yield f"{page}: {link} is missing or empty"


if __name__ == "__main__":
    sys.exit("\n".join(fault for page in sys.argv[1:] for fault in broken(Path(page))) or None)
