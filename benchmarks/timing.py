"""Whole cold processes: their wall time, and the peak memory of everything that they start."""

import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import psutil

Command = Sequence[object]


@dataclass(frozen=True)
class Measure:
    """`workers` has, for each child process, its memory in megabytes as time went by."""

    seconds: float
    megabytes: float
    workers: dict[int, list[float]] = field(default_factory=dict)


def measure(*commands: Command) -> Measure:
    """Run commands one after another. Memory is the sum of the resident sets, sampled."""
    start, peak, workers = time.perf_counter(), 0.0, {}
    for command in commands:
        words = list(map(str, command))
        process = psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while True:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                sizes = {x.pid: x.memory_info().rss / 1e6 for x in family}
                peak = max(peak, sum(sizes.values()))
                for pid in sizes.keys() - {process.pid}:
                    workers.setdefault(pid, []).append(sizes[pid])
            with suppress(psutil.TimeoutExpired):
                if process.wait(0.1):
                    sys.exit(f"failed: {' '.join(words)}")
                break
    return Measure(time.perf_counter() - start, peak, workers)


def in_turns(rounds: int, *works: Sequence[Command]) -> list[Measure]:
    """Alternate the works, so that a busy moment weighs on all alike, and take the medians."""
    taken = [[measure(*work) for work in works] for _ in range(rounds)]
    return [
        Measure(statistics.median(x.seconds for x in own), max(x.megabytes for x in own))
        for own in zip(*taken, strict=True)
    ]
