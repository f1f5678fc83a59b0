"""Time the helper against plain alternatives, as ratios within one run. See docs/speed.md."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gtoqirr import Part, optimal_lot_size

PANDAS_SCRIPT = """
import sys, pandas as pd
parts = pd.read_csv(sys.argv[1], dtype={"part": str})
numbers = {f"x{n}": parts["demand"] ** 0.5 / (n + 3) * parts["material_cost"] for n in range(13)}
columns = {"part": parts["part"], "lot_size": parts["demand"], **numbers, "note": ""}
pd.DataFrame(columns).to_csv(sys.argv[2], index=False)
"""


def random_parts(rows: int) -> dict[str, Any]:
    rng = np.random.default_rng(0)

    def between(low: float, high: float, digits: int) -> Any:
        return rng.uniform(low, high, rows).round(digits)

    return {
        "demand": rng.integers(50, 2000, rows).astype(float),
        "material_cost": between(1, 100, 2),
        "setup_time": between(30, 700, 1),
        "machining_time": between(1, 60, 2),
        "cell_rate": between(3000, 90000, 0),
        "carrying_rate": between(0.1, 0.4, 2),
        "inspection_time": between(0, 10, 2),
        "rework_time": between(0, 10, 2),
        "reject_fraction": between(0, 0.25, 3),
        "rework_fraction": between(0, 0.25, 3),
        "inspection_cost": between(0, 1, 2),
        "setup_cost": between(5, 400, 2),
    }


def bare_numpy(p: dict[str, Any]) -> Any:
    """Eq. (19) in its shortest form, with no checks."""
    d, m, k, i = p["demand"], p["material_cost"], p["cell_rate"], p["carrying_rate"]
    p0, p1r, t_i = p["reject_fraction"], p["rework_fraction"], p["inspection_time"]
    t_s = p["setup_time"] / 120_000
    tau = (p["machining_time"] + t_i + p1r * (p["rework_time"] + t_i)) / 120_000
    return np.sqrt(
        d
        * (2 * p["setup_cost"] + i * k * t_s**2 + 2 * k * t_s * (p1r + p0))
        / (i * ((1 - p0) ** 2 * (m + k * tau) + d * tau * (2 * m + k * tau)))
    )


def best_of(repeats: int, *jobs: Callable[[], object]) -> list[float]:
    """Take turns, so that a busy moment on the machine falls on every job alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def peak_gigabytes(*command: object) -> float:
    process = subprocess.Popen([str(word) for word in command], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)


def report(name: str, ratio: float, target: str, detail: str = "") -> None:
    print(f"{name:<42}{ratio:7.2f}   target {target:<12}{detail}")


def time_arrays() -> None:
    from stockpyl.eoq import economic_order_quantity

    p = random_parts(1_000_000)
    np.testing.assert_allclose(optimal_lot_size(Part(**p)), bare_numpy(p))
    holding = p["carrying_rate"] * p["material_cost"]
    arrays = p["setup_cost"], holding, p["demand"]
    lists = [array.tolist() for array in arrays]
    ours, bare, array_loop, list_loop = best_of(
        9,
        lambda: optimal_lot_size(Part(**p)),
        lambda: bare_numpy(p),
        lambda: [economic_order_quantity(*row) for row in zip(*arrays, strict=True)],
        lambda: [economic_order_quantity(*row) for row in zip(*lists, strict=True)],
    )
    report("Part and optimal_lot_size / bare NumPy", ours / bare, "2 or less", f"{ours:.3f} s")
    for source, loop in (("the same arrays", array_loop), ("ready-made lists", list_loop)):
        report(f"stockpyl over {source} / ours", loop / ours, "10 or more", f"{loop:.3f} s")


def time_command(folder: Path) -> None:
    small, large, out = folder / "small.csv", folder / "large.csv", folder / "out.csv"
    for path, rows in ((small, 100_000), (large, 1_000_000)):
        names = {"part": [f"P{number:07d}" for number in range(rows)]}
        pd.DataFrame(names | random_parts(rows)).to_csv(path, index=False)
    size, peaks = (Path(sys.executable).with_name("gtoqirr"), "size", "--out", out), []
    ours, script, million = best_of(
        3,
        lambda: peak_gigabytes(*size, small),
        lambda: peak_gigabytes(sys.executable, "-c", PANDAS_SCRIPT, small, out),
        lambda: peaks.append(peak_gigabytes(*size, large)),
    )
    report("size / pandas script, 100,000 rows", ours / script, "2 or less", f"{ours:.1f} s")
    report("size, 1,000,000 rows / 100,000 rows", million / ours, "10 or less", f"{million:.1f} s")
    report("size, peak GB at 1,000,000 rows", max(peaks), "below 2")


if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    time_arrays()
    with tempfile.TemporaryDirectory() as scratch:
        time_command(Path(scratch))
