"""python chapters/_course --help"""

import sys
from pathlib import Path

if __name__ == "__main__":
    # Python puts this folder on the path, but the package and its tools are found from above it.
    chapters = Path(__file__).resolve().parents[1]
    sys.path[:1] = [str(chapters / name) for name in ("", "_tools", "_ext")]
    from _course.cli import main

    main()
