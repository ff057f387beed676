"""One table of a series, read once and handed out by area."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from reporter.errors import InputError, Place
from reporter.messages import Message, _
from reporter.series.sums import Tally
from reporter.study.inspection import tidy_csv
from reporter.study.reading import Reader
from reporter.study.reading.advice import ABSENT
from reporter.study.reading.wording import treatment
from reporter.study.schema import DataEntry
from reporter.study.tables import Table


@dataclass(frozen=True)
class Extract:
    """Rows in tidy form, and what was noted in reading them."""

    content: bytes
    notes: Sequence[Message] = ()

    @classmethod
    def of(cls, tally: Tally, *notes: Message) -> "Extract":
        return cls(tidy_csv(tally.table()).encode(), notes)


class Divided:
    """`labels` are those of its areas under `column`."""

    def __init__(
        self, reader: Reader, kinds: list[type[Table]], column: str, labels: Iterable[str]
    ) -> None:
        self._reader = reader
        self._kinds = kinds
        self._column = column
        self._labels = list(labels)
        self._nobody: Tally | None = None

    def rows(self, area: str, label: str | None, entry: DataEntry) -> tuple[Extract, Tally | None]:
        """Return an area's rows and, if they are counts, their tally. It may have no `label`."""
        if label is not None:
            return self._read(label, entry)
        if entry.absent == "zero" and (nobody := self._empty(entry)):
            note = _("The area has no rows, so its counts are zero, as the study states.")
            return Extract.of(nobody, treatment(note)), nobody
        raise InputError(
            Place(self._reader.file),
            _('the table has no area "{name}".', name=area),
            _(
                "Add its rows, or exclude it in [series]. If it has nobody to count, give the"
                " table {key}.",
                key=ABSENT,
            ),
        )

    def _read(self, label: str, entry: DataEntry) -> tuple[Extract, Tally | None]:
        reader = self._reader.for_area(self._column, label, entry)
        for kind in self._kinds:
            kind.read(reader)
        table = reader.everything_read()
        extract = Extract(tidy_csv(table).encode(), reader.notes)
        return extract, Tally.of(table) if reader.has_read_only_counts else None

    def _empty(self, entry: DataEntry) -> Tally | None:
        """Take the ages and columns from the first area that can be read."""
        for label in () if self._nobody else self._labels:
            with suppress(InputError):
                tally = self._read(label, entry)[1]
                self._nobody = tally and tally.emptied()
                break
        return self._nobody
