"""What each run of figures is: its sex, its measure and its area."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.study.reading.advice import setting
from reporter.study.reading.by_age import Head
from reporter.study.reading.cells import words
from reporter.study.reading.cells.words import Meaning, SexWord, fold, meaning, same_label
from reporter.study.reading.layout.runs import Label, Run
from reporter.study.reading.wording import FEMALE_WORD, SONS_AND_DAUGHTERS
from reporter.study.schema import ReadingOptions

# An area is whatever tells series apart besides sex and measure: a region, a year, a cause.
Area = tuple[Label, ...]

# The names of the dimensions that the table does not name.
YEAR, HEAD, TITLE = "año", "encabezado", "título"

# Over any other measure, "mujeres" in a title names those who answered.
_OF_ONE_SEX = (words.COUNT, "lx", "qx", "relacion", "defunciones", "migracion")
_MEAN_POPULATION = re.compile(
    r"(?i)(poblaci[oó]n|popula[cç][aã]o)[ _](m[eé]dia|promedio)"
    r"|(mean|average)[ _](population|year ended)"
)
_NO_HEAD = Head(words.COUNT, "both")


@dataclass(frozen=True)
class Series:
    """`sex` is None if nothing says it. `label` is what messages call its column.

    `labels` has the area's, and those of the columns that say the sex or the measure. `head` is
    its column in the table that is being read.
    """

    area: Area
    labels: Mapping[str, str]
    sex: SexWord | None
    measure: str
    label: str
    run: Run
    head: Head = _NO_HEAD


def labels_of(area: Iterable[Label]) -> dict[str, str]:
    return {label.dimension: label.text for label in area}


def shared_by(areas: Iterable[Area]) -> set[Label]:
    return set.intersection(*map(set, areas))


def name_of(area: Area, shared: Collection[Label]) -> str:
    return " / ".join(label.text for label in area if label.text and label not in shared)


@dataclass(frozen=True)
class _Header:
    """What only the heads of all the runs together can tell.

    `captions` name the heads under them. At `valued` levels, counted from the last, the heads are
    years or places, so one that says "unknown" is not of an unknown sex.
    """

    captions: set[str]
    valued: set[int]

    @classmethod
    def of(cls, runs: Iterable[Run]) -> "_Header":
        levels: dict[int, set[str]] = {}
        stacks = {run.heads for run in runs}
        for heads in stacks:
            for level, head in enumerate(reversed(heads)):
                levels.setdefault(level, set()).add(head)
        lone = {min(heads) for level, heads in levels.items() if level and len(heads) == 1}
        said = {level: list(map(meaning, heads)) for level, heads in levels.items()}
        valued = {
            level
            for level, parts in said.items()
            if any(x.rest for x in parts) and all(x.sex in (None, "unknown") for x in parts)
        }
        return cls(set(filter(words.is_caption, lone)) - levels.get(0, set()), valued)

    def read(self, heads: Sequence[str]) -> list[tuple[str, str, Meaning]]:
        """Return each head with its caption, if it has one, and what it means."""
        read = []
        for index, head in enumerate(heads):
            said, above = meaning(head), heads[index - 1] if index else ""
            if head in self.captions and words.is_key_head(head):
                said = replace(said, measure=words.COUNT)  # "Año de defunción" counts nothing.
            if said.sex == "unknown" and len(heads) - 1 - index in self.valued:
                said = Meaning(None, words.COUNT, fold(head))
            read.append((above if above in self.captions else "", head, said))
        return read


def interpret(runs: Sequence[Run], options: ReadingOptions, notes: list[Message]) -> list[Series]:
    if options.codes or options.columns:
        runs = _decoded(runs, options)
    descriptive, header = _descriptive_columns(runs), _Header.of(runs)
    panels = len({run.titles for run in runs}) > 1
    series = [_series(run, descriptive, header, panels) for run in runs]
    if all(one.measure == words.DERIVED for one in series):
        runs = [replace(run, heads=tuple(map(_without_mean, run.heads))) for run in runs]
        header = _Header.of(runs)
        series = [_series(run, descriptive, header, panels) for run in runs]
    return _with_sexes_settled(series, notes)


def _without_mean(head: str) -> str:
    """A mean population is a count, which is read where the table has no other."""
    return _MEAN_POPULATION.sub("población", head)


def _decoded(runs: Sequence[Run], options: ReadingOptions) -> list[Run]:
    """Put words in place of codes. Labels that are numbers can be renamed only now."""
    renamed = options.columns if isinstance(options.columns, dict) else {}
    codes = {fold(name): values for name, values in options.codes.items()}
    labels = {label for run in runs for label in run.keys}
    of_sex = {label.text for label in labels if words.is_sex_head(label.dimension)}

    def decoded(dimension: str, text: str) -> str:
        own = codes.get(fold(dimension), {})
        new = next((new for code, new in own.items() if same_label(code, text)), None)
        # The code of a sex may be that of an area too.
        elsewhere = text in of_sex and not words.is_sex_head(dimension)
        return new or (text if elsewhere else renamed.get(text, text))

    keys = {x: x._replace(text=decoded(x.dimension, x.text)) for x in labels}
    heads = {
        stack: tuple(
            decoded(above if fold(above) in codes else HEAD, head)
            for above, head in zip(("", *stack), stack, strict=False)
        )
        for stack in {run.heads for run in runs}
    }
    return [
        replace(x, keys=tuple(map(keys.__getitem__, x.keys)), heads=heads[x.heads]) for x in runs
    ]


def _descriptive_columns(runs: Iterable[Run]) -> set[str]:
    """Return the columns that hold only sexes or measures. In any other, "Mujeres" is a place."""
    values: dict[str, set[str]] = {}
    for run in runs:
        for label in run.keys:
            values.setdefault(label.dimension, set()).add(label.text)
    # Beside the column of sex, one with a single letter in it is a flag of something else.
    has_sex = any(words.is_sex_head(head) and len(texts) > 1 for head, texts in values.items())
    letters = {
        head: [x for x in texts if meaning(x).sex not in (None, "unknown")]
        for head, texts in values.items()
    }
    flags = {x for x, y in letters.items() if list(map(len, y)) == [1] and not words.is_sex_head(x)}
    return {
        head
        for head, texts in values.items()
        if not (has_sex and head in flags)
        and not any(meaning(x).rest for x in texts)
        and any(meaning(x).sex or meaning(x).measure for x in texts)
    }


def _series(run: Run, descriptive: set[str], header: _Header, panels: bool) -> Series:
    read = [("", x.text, meaning(x.text)) for x in run.keys if x.dimension in descriptive]
    read += header.read(run.heads)
    parts = [part for _caption, _text, part in read]
    whole = meaning(" ".join(x for _caption, x, part in read if part.measure == meaning(x).measure))
    sex = None if whole.measure.startswith("mujeres") else _last_sex(parts)
    measure = words.DERIVED if words.DERIVED in (x.measure for x in parts) else whole.measure
    area = [key for key in run.keys if key.dimension not in descriptive]

    def add(dimension: str, text: str) -> None:
        taken = {fold(label.dimension) for label in (*area, *run.keys)}
        names = (f"{dimension} {number}" if number > 1 else dimension for number in count(1))
        area.append(Label(next(name for name in names if fold(name) not in taken), text))

    for caption, text, part in read:
        rest = " ".join(word for word in part.rest.split() if word in whole.rest.split())
        if rest or part.rest != meaning(text).rest:
            is_year = words.is_year(rest) and not words.sex_and_year(text)
            add(
                caption or (YEAR if is_year else HEAD),
                words.as_written(text, rest) if part.sex or part.measure else text,
            )
    own_sex = sex
    for title in run.titles:
        said = meaning(title)
        if (
            own_sex is None
            and said.sex not in (None, "sons")
            and (panels or measure in _OF_ONE_SEX)
        ):
            sex = said.sex
        if panels:
            measure = measure or said.measure
            if said.measure or (said.sex and own_sex is None):
                texts = [words.as_written(title, said.rest)] * bool(said.rest)
            else:
                texts = title.split(" / ")
            for text in texts:
                add(TITLE, text)
    name = " / ".join(text for _caption, text, _part in read)
    return Series(tuple(area), labels_of((*run.keys, *area)), sex, measure, name, run)


def _last_sex(parts: Sequence[Meaning]) -> SexWord | None:
    """A word for a sex outweighs the gender of a measure, and a lower head an upper one."""
    named = [part for part in parts if part.sex]
    plain = [part for part in named if not part.measure and part.sex != "sons"]
    return (plain or named)[-1].sex if named else None


def _with_sexes_settled(series: list[Series], notes: list[Message]) -> list[Series]:
    present = {one.sex for one in series}
    labels = {fold(one.label) for one in series}
    for pattern, note in (("hembras?", FEMALE_WORD), (words.CHILDREN, SONS_AND_DAUGHTERS)):
        notes += [note] * any(words.has(pattern, label) for label in labels)
    daughters = any(x.sex == "female" and x.measure == "nacidos_vivos" for x in series)
    sons = not any(x.sex == "male" and x.measure == "nacidos_vivos" for x in series)
    settled: dict[SexWord | None, SexWord | None] = {"sons": "male" if daughters and sons else None}
    if "m" in present:
        if ("male" in present) == ("female" in present):
            lone = next(one for one in series if one.sex == "m")
            label = next((x for x in lone.label.split(" / ") if meaning(x).sex == "m"), "M")
            female, male = (setting("columns", {label: x}) for x in ("mujeres", "hombres"))
            raise InputError(
                lone.run.sheet.place(max(lone.run.rows[0] - 1, 0), lone.label),
                _('with no "H" or "F" beside it, "M" may stand for mujeres or for masculino.'),
                _("Say which: {one} or {other}.", one=female, other=male),
            )
        settled["m"] = "female" if "male" in present else "male"
        notes.append(
            _('"M" was read as mujeres, since the other sex is the male one.')
            if "male" in present
            else _('"M" was read as masculino, since the other sex is the female one.')
        )
    return [replace(x, sex=settled[x.sex]) if x.sex in settled else x for x in series]
