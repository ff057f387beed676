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
from reporter.study.reading.wording import Echo, treatment
from reporter.study.schema import DataEntry
from reporter.study.tables import Table


@dataclass(frozen=True)
class Extract:
    """Rows in tidy form, and what was noted in reading them.

    `table` is what they read back as, but for its places, if that is known without reading them.
    """

    content: bytes
    notes: Sequence[Message] = ()
    table: Table | None = None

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
        first, *others = (kind.read(reader) for kind in self._kinds)
        table, notes = reader.everything_read(), reader.notes
        tally = Tally.of(table) if reader.has_read_only_counts else None
        # Tidy rows keep 15 digits, and may be noted for the same things as the original ones.
        is_plain = not others and all(isinstance(note, Echo) for note in notes)
        known = first if is_plain and tally and tally.is_of_whole_numbers_by_age else None
        return Extract(tidy_csv(table).encode(), notes, known), tally

    def _empty(self, entry: DataEntry) -> Tally | None:
        """Take the ages and columns from the first area that can be read."""
        for label in () if self._nobody else self._labels:
            with suppress(InputError):
                tally = self._read(label, entry)[1]
                self._nobody = tally and tally.emptied()
                break
        return self._nobody
