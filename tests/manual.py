"""The examples in the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    """Every fenced block of code in a language."""
    text = "".join(page.read_text("utf-8") for page in PAGES)
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)
