"""A released command, which is now: python -m booktools.install"""

import subprocess
import sys
from pathlib import Path

# Nothing is installed yet, so booktools can be found only from the project's folder.
command = [sys.executable, "-m", "booktools.install", *sys.argv[1:]]
sys.exit(subprocess.call(command, cwd=Path(__file__).resolve().parents[2]))
