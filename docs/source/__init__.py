"""Makes the generated parts of the manual from the product. Run with `python -m docs.source`."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PICTURES = ROOT / "docs" / "pictures"
