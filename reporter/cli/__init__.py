"""The command line."""

import gc
import os

_BLAS_THREADS = ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main() -> None:
    # Our matrices are small: more threads only spin, and may add up in another order. numpy
    # reads this as it is imported, here and in the workers.
    if not os.environ.keys() & {*_BLAS_THREADS, "OMP_NUM_THREADS"}:
        os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
    # Imports and layout make millions of objects that live to the end: collecting wastes time.
    gc.disable()

    from reporter.cli.commands import app
    from reporter.cli.process import as_a_process

    with as_a_process():
        app(prog_name="reporter")
