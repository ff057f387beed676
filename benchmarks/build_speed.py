"""Time a cold `reporter build` against the stock `weasyprint` command on the finished HTML.

Run it with `make bench`. docs/performance.md has the method and the current figures.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

STUDY = Path(__file__).resolve().parents[1] / "inputs" / "el-salvador-1961-1971"
BIN = Path(sys.executable).parent
ROUNDS = 5
MOST_RATIO = 1.3
MOST_MEGABYTES = 400


def measure(command: list[object]) -> tuple[float, float]:
    """Return the wall seconds and peak megabytes of one whole process."""
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * unit / 1e6


def main() -> int:
    with tempfile.TemporaryDirectory() as out:
        build = [BIN / "reporter", "build", STUDY, "--out", out]
        measure([*build, "--format", "html"])
        html = Path(out, f"{STUDY.name}.html")
        stock = [BIN / "weasyprint", "--full-fonts", html, Path(out, "stock.pdf")]
        # Taken in turns, so that a busy moment weighs on both alike.
        rounds = [(measure(build), measure(stock)) for _ in range(ROUNDS)]

    seconds, megabytes = [], []
    for name, runs in zip(("reporter build", "weasyprint"), zip(*rounds, strict=True), strict=True):
        times = [run[0] for run in runs]
        seconds.append(statistics.median(times))
        megabytes.append(max(run[1] for run in runs))
        spread = f"{min(times):.2f} to {max(times):.2f}"
        print(f"{name:15} {seconds[-1]:6.2f} s ({spread})  {megabytes[-1]:4.0f} MB")
    ratio = seconds[0] / seconds[1]
    print(f"ratio {ratio:.2f} (at most {MOST_RATIO}); memory at most {MOST_MEGABYTES} MB")
    return int(ratio > MOST_RATIO or megabytes[0] > MOST_MEGABYTES)


if __name__ == "__main__":
    sys.exit(main())
