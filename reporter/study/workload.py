"""Each entry of `[data]` reads its whole file, so one large file may be read many times over."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from reporter.limits import STUDY_CELLS
from reporter.study.files import StudyFiles
from reporter.study.reading import Reader


class Workload:
    """The first reading of a file tells what all the entries that name it will take."""

    def __init__(self, study: StudyFiles) -> None:
        self._study = study
        self._entries = Counter(entry.file for entry in study.entries.data.values())
        self._cells: dict[str, int] = {}

    @contextmanager
    def counting(self, table: str, reader: Reader) -> Iterator[None]:
        """A reading that fails counts too, since the search for mistakes goes on."""
        try:
            yield
        finally:
            file = self._study.entries.data[table].file
            self._cells[file] = reader.parsed.cells * self._entries[file]
            STUDY_CELLS.check(sum(self._cells.values()), self._study.source.place("data", table))
