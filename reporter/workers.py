"""Run tasks on local processes or on a Dask cluster, through one executor interface."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import chain, islice, repeat
from typing import TypeVar

from reporter.errors import BuildError, InputError, Place, UnforeseenError, unforeseen
from reporter.messages import _

Task = TypeVar("Task")
Result = TypeVar("Result")

_CONNECT_SECONDS = 15
_TASKS_A_WORKER = 2
_MOST_ON_WINDOWS = 61  # Or ProcessPoolExecutor raises ValueError.


@dataclass(frozen=True)
class Pool:
    """`busy` says how many tasks are worth having under way, which bounds the memory they take."""

    executor: Executor
    busy: Callable[[], int]


Opener = Callable[[], AbstractContextManager[Pool]]


def opener(jobs: int | None, scheduler: str | None) -> Opener:
    if scheduler is not None:
        return partial(_cluster, scheduler)
    jobs = jobs or usable_cores()
    return partial(_processes, min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def ahead(open_pool: Opener, module: str) -> Iterator[Opener]:
    """Open the first pool now, so that its workers import a module while their tasks are made."""
    with ExitStack() as stack:
        pool = stack.enter_context(open_pool())
        for _worker in range(min(pool.busy() // _TASKS_A_WORKER, usable_cores())):
            with suppress(BrokenExecutor):  # `run_all` will find it so, and open another.
                pool.executor.submit(_load, module)

        @contextmanager
        def opened() -> Iterator[Pool]:
            with stack.pop_all():
                yield pool

        openers = chain([opened], repeat(open_pool))
        yield lambda: next(openers)()


def _load(module: str) -> None:
    import_module(module)


def run_all(
    work: Callable[[Task], Result], tasks: Iterable[Task], open_pool: Opener
) -> Iterator[tuple[Task, Result | BuildError]]:
    """Yield each task with its result, as they end. A lost worker costs only its own task."""
    pending = iter(tasks)
    while True:
        suspects: list[Task] = []
        with open_pool() as pool:
            yield from _until_broken(work, pending, pool, suspects)
        if not suspects:
            return
        # Any of them may have ended the process, so each is tried again on its own.
        for task in suspects:
            again: list[Task] = []
            with open_pool() as pool:
                yield from _until_broken(work, iter([task]), pool, again)
            if again:
                yield task, _lost("killed")


def _until_broken(
    work: Callable[[Task], Result], pending: Iterator[Task], pool: Pool, suspects: list[Task]
) -> Iterator[tuple[Task, Result | BuildError]]:
    running: dict[Future[Result], Task] = {}
    while True:
        for task in islice(pending, 0 if suspects else max(pool.busy() - len(running), 0)):
            try:
                running[pool.executor.submit(work, task)] = task
            except BrokenExecutor:
                suspects.append(task)
        if not running:
            return
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            task = running.pop(future)
            error = CancelledError() if future.cancelled() else future.exception()
            if isinstance(error, BrokenExecutor):
                suspects.append(task)
            elif isinstance(error, CancelledError):
                yield task, _lost("cancelled")
            else:
                yield task, unforeseen(error) if error else future.result()


def _lost(detail: str) -> UnforeseenError:
    return UnforeseenError(
        None,
        _("its worker failed or was lost ({detail}).", detail=detail),
        _("Run it again; if memory is short, with fewer --jobs."),
    )


@contextmanager
def _processes(jobs: int) -> Iterator[Pool]:
    # A fresh process inherits none of the large tables that its parent holds.
    context, others = multiprocessing.get_context("spawn"), multiprocessing.active_children()
    with ProcessPoolExecutor(jobs, context, initializer=start_worker) as executor:
        try:
            yield Pool(executor, lambda: _TASKS_A_WORKER * jobs)
        except BaseException:
            for process in multiprocessing.active_children():
                if process not in others:
                    process.kill()
            raise


def start_worker() -> None:
    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends us.
    threading.Thread(target=follow_parent, daemon=True).start()
    gc.disable()  # A task collects once, when it ends.
    atexit.register(gc.freeze)  # Nor is there anything worth collecting at the end.


@contextmanager
def _cluster(address: str) -> Iterator[Pool]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            None,
            _("--scheduler needs Dask, which is not installed."),
            _('Install it here and on the workers: pip install "mortality-reporter[cluster]".'),
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            Place(address),
            _("no scheduler answers ({detail}).", detail=str(error)[:120]),
            _("Give the address that `dask scheduler` prints, like tcp://host:8786."),
        ) from None
    with client:
        executor = client.get_executor(pure=False)
        yield Pool(executor, lambda: _TASKS_A_WORKER * max(len(client.nthreads()), 1))
