"""What builds the site, the student notebooks and the course pack. It is not in the wheel.

The installer imports this file before any package is there, perhaps with an old Python.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CHAPTERS = ROOT / "chapters"
