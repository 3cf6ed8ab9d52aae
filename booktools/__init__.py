"""Tools that execute, check and publish the book. They are not part of the wheel."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BOOK = ROOT / "book"

# nbformat loads jsonschema, which spends over a second on this optional checker of web addresses.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
