"""Read the files one after another, and judge the whole before any of it is printed."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from reporter.errors import InputError, Place
from reporter.limits import TABULATED_CELLS, VALUE_SIGNS
from reporter.messages import Message, _
from reporter.records.account import Account
from reporter.records.chunks import Floats, Source
from reporter.records.classifying import Classifier
from reporter.records.codes import words
from reporter.records.formats.libraries import explaining
from reporter.records.formats.opening import Opener
from reporter.records.layout import Layout, load_layout, recognise, shipped_layouts
from reporter.records.request import Request, Selection, has_column
from reporter.records.table import Table, heads

_UNIT = r"(tipo?|cod(igo)?|uni(d|dad|dade|t)?|u|(unidad de )?medida|tiempo|type)"
_AGE_UNIT = re.compile(rf"{_UNIT} ?(de |da |la |of )*(edad|idade|age)|(edad|idade|age) ?{_UNIT}")
_AGE_GROUP = re.compile(r"(\d{1,2}[._] ?)?\D*\d{1,2}\s*(-|a|to)\s*\d{1,2}\D*")
# Offices number their age groups up to about 30.
_CODES_OF_GROUPS = range(5, 40)
# Among this many deaths of children, or people, some would be infants.
_MANY_CHILDREN = 30


class Tabulation:
    """`read` the files, and then ask for the `table`. The account stands even if that fails."""

    def __init__(self, files: Sequence[Path], request: Request) -> None:
        self.account = Account()
        self._sizes = _sizes(files)
        self._request = request
        self._chosen = load_layout(request.layout) if request.layout else None
        self._classifier: Classifier | None = None

    def read(self, progress: Callable[[float], None]) -> None:
        """Tell `progress` the share that is done."""
        total, done = sum(self._sizes.values()) or 1, 0

        def advance(position: float) -> None:
            progress((done + position) / total)

        for path, size in self._sizes.items():
            self._read_file(path, advance)
            done += size
        progress(1)

    def table(self) -> Table:
        account, classifier = self.account, self._classifier
        if classifier is None or not account.read:
            raise InputError(self._place, _("there are no records."), _("Check the file."))
        layout = classifier.layout
        account.warnings += classifier.warnings()
        account.notes += classifier.sexes.notes(self._place.file)
        if not (layout.sex.column or layout.count):
            account.warnings.append(_("No column of sex was found; --sex names one."))
        self._check_understood()
        if not (by_age := classifier.tally.by_age()).any():
            raise InputError(
                self._place,
                _("no row is left to count."),
                _("Check the filters and the columns against the reasons told above."),
            )
        account.warnings += _doubts_about_ages(by_age[:-1], layout)
        letter_m = classifier.sexes.letter_m(self._place.file)
        table = Table(layout, classifier.by, classifier.groups, classifier.tally, letter_m)
        TABULATED_CELLS.check(table.cells, self._place)
        return table

    @property
    def _place(self) -> Place:
        return Place(", ".join(map(str, self._sizes)))

    def _read_file(self, path: Path, advance: Callable[[float], None]) -> None:
        def visit(source: Source, among_others: bool) -> None:
            if self._take(source, among_others):
                for share in self._count(source):
                    advance(stream.tell() if share is None else share * self._sizes[path])

        before = len(self.account.files)
        with explaining(str(path), OSError), path.open("rb") as stream:
            encoding = self._chosen.encoding if self._chosen else None
            Opener(visit, self.account.skipped.append, encoding).open(str(path), stream)
        if len(self.account.files) == before:
            raise InputError(
                Place(str(path)),
                _("no file in it has the column of ages."),
                _("Name that column with --age, or give a --layout."),
            )

    def _take(self, source: Source, among_others: bool) -> bool:
        """Say whether a table is of records, and not a catalogue that is packed with them."""
        name, layout = (None, self._classifier.layout) if self._classifier else self._layout(source)
        if among_others and not has_column(
            self._request.age_column(layout, source), layout, source
        ):
            self.account.skipped.append(source.name)
            return False
        if self._classifier is None:
            layout = self._request.settle(layout, source)
            if not (name or self._chosen):
                _check_no_unit(layout, source)
            _check_heads(heads(layout, self._request.by))
            self._classifier = Classifier(layout, self._request.by, self.account)
        if name:
            note = _('The columns are those of the layout "{name}", which was used.', name=name)
            self.account.notes.append(note)
        return True

    def _layout(self, source: Source) -> tuple[str | None, Layout]:
        if self._chosen is None and (found := recognise(source.heads)):
            own = found[1].age.column or ""
            if words(self._request.age or own) == words(own):
                return found
        return None, self._chosen or Layout()

    def _count(self, source: Source) -> Iterator[float | None]:
        account, classifier, name = self.account, self._classifier, source.name
        assert classifier is not None
        selection = Selection(classifier.layout, classifier.by, source)
        account.warnings += [
            _('{file} has no column "{column}", so no row was excluded by it.', file=name, column=x)
            for x in selection.absent
        ]
        if lines := source.title_lines:
            note = _(
                "{file}: lines taken as titles above the header: {count}.", file=name, count=lines
            )
            account.notes.append(note)
        account.files.setdefault(name, 0)
        for chunk in source.read(selection.places):
            account.files[name] += len(chunk.columns[0].rows) + chunk.deleted + len(chunk.broken)
            account.lose("deleted", name, chunk.deleted)
            account.lose("broken", name, len(chunk.broken), map(str, chunk.broken))
            for place, column in zip(selection.places, chunk.columns, strict=True):
                longest = max(map(len, column.texts), default=0)
                VALUE_SIGNS.check(longest, Place(name, column=source.heads[place]))
            classifier.add(name, selection.columns(chunk))
            yield chunk.share

    def _check_understood(self) -> None:
        """Refuse a column that is mostly not understood: the rest of it is likely misread too."""
        wanted = self.account.read - sum(loss.rows for loss in self.account.filtered)
        for loss in self.account.unclassified:
            if loss.reason in ("strange age", "strange sex") and 2 * loss.rows > wanted:
                place = Place(self._place.file, column=loss.subject)
                if groups := [x for x in loss.examples if _AGE_GROUP.fullmatch(x)]:
                    raise InputError(
                        place,
                        _('its values are groups, like "{text}", and not ages.', text=groups[0]),
                        _(
                            "If a column counts the cases, this is a table already: try reporter"
                            " inspect. If not, name a column of single years with --age, or list"
                            " the groups in age.codes of a layout."
                        ),
                    )
                raise InputError(
                    place,
                    _("most of its values are not understood."),
                    _(
                        "Give --layout a file that describes the codes (docs/records.md), or one of"
                        " {names}.",
                        names=list(shipped_layouts()),
                    ),
                )


def _sizes(files: Sequence[Path]) -> dict[Path, int]:
    seen = set()
    for path in files:
        with explaining(str(path), OSError):
            if not path.is_file():
                raise InputError(
                    Place(str(path)), _("there is no such file."), _("Check its name.")
                )
        if path.resolve() in seen:
            cause = _("the file is named twice, and its rows would be counted twice.")
            raise InputError(Place(str(path)), cause, _("Name it once."))
        seen.add(path.resolve())
    return {path: path.stat().st_size for path in files}


def _check_heads(names: Sequence[str]) -> None:
    for name, times in Counter(map(words, names)).items():
        if times > 1:
            raise InputError(
                None,
                _('the table would have two columns called "{name}".', name=name),
                _("Leave it out of --by, or give the sum another name: --sum NAME=COLUMN."),
            )


def _check_no_unit(layout: Layout, source: Source) -> None:
    """Without its unit, an age of 3 days would be one of 3 years."""
    for head in source.heads:
        if head != layout.age.column and _AGE_UNIT.fullmatch(words(head)):
            per_year = '{ "años" = 1, meses = 12, "días" = 365 }'
            unit = f'age = {{ unit = "{head}", per_year = {per_year} }}'
            raise InputError(
                Place(source.name, column=head),
                _("it seems to say whether each age is in years, months or days."),
                _(
                    "Give --layout a file with a line like {line}, with all of that column's codes."
                    " If every age is in years, give --layout plain.",
                    line=unit,
                ),
            )


def _doubts_about_ages(totals: Floats, layout: Layout) -> list[Message]:
    age = layout.age
    if age.subtract and totals[0] and not totals[1:].any():
        return [_("Every age was read as under one year. If they are years, use --layout plain.")]
    oldest = int(totals.nonzero()[0].max(initial=0))
    if oldest in _CODES_OF_GROUPS and not (layout.count or age.codes or age.subtract):
        message = _(
            "No age is above {age}. If they are codes of age groups, list them in age.codes of a"
            " layout.",
            age=oldest,
        )
        return [message]
    if not totals[0] and totals[1] and totals[1:12].sum() >= _MANY_CHILDREN and not age.unit:
        message = _(
            "Nobody is under one year, though {count:,.0f} are aged 1 to 11. If another column says"
            " that some ages are in days or months, name it in age.unit of a layout.",
            count=totals[1:12].sum(),
        )
        return [message]
    if age.subtract or age.unknown:
        return []
    return [
        _(
            "Age {age} is far more frequent than those before it. If it is a code, list it as"
            " unknown in a layout.",
            age=x,
        )
        for x in (98, 99)
        if totals[x] > max(totals[93:98].sum(), totals.sum() / 500, 4)
    ]
