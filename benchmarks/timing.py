"""Whole cold processes: their wall time, and the CPU and peak memory of all that they start."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

Command = Sequence[object]

_PATIENCE = 120


@dataclass(frozen=True)
class Measure:
    """`workers` has, for each child process, its memory in megabytes as time went by."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    workers: dict[int, list[float]] = field(default_factory=dict)


def measure(*commands: Command) -> Measure:
    """Run commands one after another. Memory is the sum of the resident sets, sampled."""
    start, used, peak, workers = time.perf_counter(), _cpu_of_children(), 0.0, {}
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
    return Measure(time.perf_counter() - start, _cpu_of_children() - used, peak, workers)


def _cpu_of_children() -> float:
    return os.times().children_user + os.times().children_system


def in_turns(rounds: int, *works: Sequence[Command]) -> list[Measure]:
    """Alternate the works, so that a busy moment weighs on all alike, and take the medians."""
    taken = [[measure(*work) for work in works] for _ in range(rounds)]
    return [_typical(own) for own in zip(*taken, strict=True)]


def _typical(measures: Sequence[Measure]) -> Measure:
    return Measure(
        statistics.median(x.seconds for x in measures),
        statistics.median(x.cpu_seconds for x in measures),
        max(x.megabytes for x in measures),
    )


def after_saves(command: Command, output: Path, saves: Sequence[Callable[[], object]]) -> Measure:
    """Time a command that watches a study, from each save until its `output` is replaced."""
    words, taken = [*map(str, command), "--lang", "en"], []
    with psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:

        def cpu_once_idle() -> float:
            if not any(line.startswith(b"Waiting") for line in process.stderr):
                sys.exit(f"failed: {' '.join(words)}")
            time.sleep(1)
            return sum(process.cpu_times()[:4])

        try:
            for save in saves:
                used, before = cpu_once_idle(), output.stat().st_mtime_ns
                start = time.perf_counter()
                save()
                while not output.exists() or output.stat().st_mtime_ns == before:
                    if time.perf_counter() > start + _PATIENCE:
                        sys.exit(f"no new output: {' '.join(words)}")
                    time.sleep(0.01)
                cpu, size = sum(process.cpu_times()[:4]) - used, process.memory_info().rss / 1e6
                taken.append(Measure(time.perf_counter() - start, cpu, size))
        finally:
            process.terminate()
    return _typical(taken)
