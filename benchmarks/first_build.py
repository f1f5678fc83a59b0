"""Time a newcomer's wait, from a fresh clone to the built site, against an earlier commit.

It needs ``git``, ``make`` and the package index, and it measures what is committed.
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
RELEASE_1_1_0 = "72fda2d"
NOT_A_NEWCOMERS = ("MAKEFLAGS", "MAKELEVEL", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE")


def processor_time() -> float:
    used = os.times()
    return used.children_user + used.children_system


def first_build(commit: str) -> float:
    """Print and return the seconds from ``git clone`` to the end of ``make book``."""
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder, "clone")
        env = {name: value for name, value in os.environ.items() if name not in NOT_A_NEWCOMERS}
        env["PIP_CACHE_DIR"] = str(Path(folder, "empty-cache"))
        start, used = time.perf_counter(), processor_time()
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
        subprocess.run(["git", "reset", "--quiet", "--hard", commit], cwd=clone, check=True)
        subprocess.run(["make", "book"], cwd=clone, env=env, check=True, stdout=subprocess.DEVNULL)
        seconds, used = time.perf_counter() - start, processor_time() - used
    print(f"{commit}: {seconds:.0f} s, with {used:.0f} s of processor time", flush=True)
    return seconds


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", nargs="?", default=RELEASE_1_1_0, help="the commit to beat")
    earlier = parser.parse_args().earlier
    # Ours goes first, so that any cache beyond our reach can only favour the earlier commit.
    ours = first_build("HEAD")
    print(f"The ratio is {ours / first_build(earlier):.2f}")
