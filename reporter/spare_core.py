"""Work for another core, while this one goes on."""

import multiprocessing
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from reporter.workers import start_worker, usable_cores

Result = TypeVar("Result")


class SpareCore:
    """A process that is forked for the first piece of work, and is sent the later ones.

    Where forking is unsafe or no core is spare, and if the process fails, the work is done here
    when its result is asked for. So work must give all that it has to tell in its result.
    """

    def __init__(self, wanted: bool = True) -> None:
        self._usable = wanted and _can_fork()
        self._child: tuple[BaseProcess, Connection] | None = None
        self._started = 0
        self._results: list[Any] = []

    def start(self, work: Callable[[], Result]) -> Callable[[], Result]:
        """Give the function that waits for the result. Take a large one before starting more."""
        if not self._usable:
            return work
        try:
            if self._child:
                self._child[1].send(work)
            else:
                self._child = _fork(work)
        except OSError:
            self.close()
        self._started += 1
        return partial(self._result, self._started, work)

    def close(self) -> None:
        """End the process, and give its memory back."""
        child, self._child, self._usable = self._child, None, False
        if child:
            child[1].close()
            child[0].kill()
            child[0].join()

    def _result(self, number: int, work: Callable[[], Result]) -> Result:
        try:
            while self._child and len(self._results) < number:
                self._results.append(self._child[1].recv())
        except (EOFError, OSError):
            self.close()
        result: Result = self._results[number - 1] if number <= len(self._results) else work()
        return result


def _can_fork() -> bool:
    alone = threading.active_count() == 1 and multiprocessing.parent_process() is None
    return sys.platform == "linux" and alone and usable_cores() > 1


def _fork(first: Callable[[], object]) -> tuple[BaseProcess, Connection]:
    def serve() -> None:
        start_worker()
        with suppress(Exception):  # It is raised again where the work is redone.
            theirs.send(first())
            while True:
                theirs.send(theirs.recv()())

    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    process = context.Process(target=serve)
    with theirs:
        process.start()
    return process, ours
