"""Print when each step of a cold build begins, by its own progress lines and WeasyPrint's."""

import gc
import logging
import sys
import tempfile
import time

START = time.perf_counter()


def stamp(step: str) -> None:
    if " - Page " not in step:
        print(f"{time.perf_counter() - START:6.2f}  {step}")


class Stamps(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        stamp(record.getMessage())


if __name__ == "__main__":
    gc.disable()  # As the command does.
    import reporter

    logger = logging.getLogger("weasyprint.progress")
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logger.addHandler(Stamps())
    with tempfile.TemporaryDirectory() as out:
        reporter.build(sys.argv[1], out, progress=stamp)
    stamp("done")
    gc.freeze()
