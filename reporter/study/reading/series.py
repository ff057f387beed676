"""What each run of figures is: its sex, its measure and its area."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from reporter.errors import InputError
from reporter.messages import Message, _
from reporter.study.reading import words
from reporter.study.reading.layout import Run
from reporter.study.reading.words import Meaning, SexWord, meaning

# The labels of an area, each with the head of its column, or with "" if it is a title or a head.
Area = tuple[tuple[str, str], ...]

# Over any other measure, "mujeres" in a title names those who answered.
_OF_ONE_SEX = (words.COUNT, "lx", "qx", "relacion", "defunciones", "migracion")


@dataclass(frozen=True)
class Series:
    """`sex` is None if nothing says it. `label` is what messages call its column."""

    area: Area
    sex: SexWord | None
    measure: str
    label: str
    run: Run


def interpret(
    runs: Sequence[Run], renamed: Mapping[str, str], notes: list[Message]
) -> list[Series]:
    # Labels that are numbers, such as codes for the sexes, can be renamed only now.
    runs = [
        replace(run, keys=tuple((head, renamed.get(text, text)) for head, text in run.keys))
        for run in runs
    ]
    descriptive = _descriptive_columns(runs)
    panels = len({run.titles for run in runs}) > 1
    series = [_series(run, descriptive, panels) for run in runs]
    return _with_sexes_settled(series, notes)


def _descriptive_columns(runs: Iterable[Run]) -> set[str]:
    """Return the columns that hold only sexes or measures. In any other, "Mujeres" is a place."""
    values: dict[str, set[str]] = {}
    for run in runs:
        for head, text in run.keys:
            values.setdefault(head, set()).add(text)
    return {
        head
        for head, texts in values.items()
        if not any(meaning(x).rest for x in texts)
        and any(meaning(x).sex or meaning(x).measure for x in texts)
    }


def _series(run: Run, descriptive: set[str], panels: bool) -> Series:
    labels = [*(text for head, text in run.keys if head in descriptive), *run.heads]
    parts = [meaning(label) for label in labels]
    whole = meaning(" ".join(labels))
    sex = _last_sex(parts)
    if whole.measure.startswith("mujeres"):
        sex = None
    measure = words.DERIVED if words.DERIVED in (x.measure for x in parts) else whole.measure
    area = [key for key in run.keys if key[0] not in descriptive]
    for label, part in zip(labels, parts, strict=True):
        if rest := " ".join(word for word in part.rest.split() if word in whole.rest.split()):
            area.append(("", rest if part.sex or part.measure else label))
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
                area += [("", said.rest)] * bool(said.rest)
            else:
                area += [("", part) for part in title.split(" / ")]
    return Series(tuple(area), sex, measure, " / ".join(labels), run)


def _last_sex(parts: Sequence[Meaning]) -> SexWord | None:
    """A word for a sex outweighs the gender of a measure, and a lower head an upper one."""
    named = [part for part in parts if part.sex]
    plain = [part for part in named if not part.measure and part.sex != "sons"]
    return (plain or named)[-1].sex if named else None


def _with_sexes_settled(series: list[Series], notes: list[Message]) -> list[Series]:
    present = {one.sex for one in series}
    daughters = any(x.sex == "female" and x.measure == "nacidos_vivos" for x in series)
    sons = not any(x.sex == "male" and x.measure == "nacidos_vivos" for x in series)
    settled: dict[SexWord | None, SexWord | None] = {"sons": "male" if daughters and sons else None}
    if "m" in present:
        if ("male" in present) == ("female" in present):
            lone = next(one for one in series if one.sex == "m")
            raise InputError(
                lone.run.sheet.place(max(lone.run.rows[0] - 1, 0), lone.label),
                _('with no "H" or "F" beside it, "M" may stand for mujeres or for masculino.'),
                _('Say which: columns = {{ M = "mujeres" }} or columns = {{ M = "hombres" }}.'),
            )
        settled["m"] = "female" if "male" in present else "male"
        notes.append(
            _('"M" was read as mujeres, since the other sex is the male one.')
            if "male" in present
            else _('"M" was read as masculino, since the other sex is the female one.')
        )
    return [replace(x, sex=settled[x.sex]) if x.sex in settled else x for x in series]


def year_apart(series: Series) -> tuple[str, Series]:
    """Take the year out of a series' area."""
    years = [label for label in series.area if re.fullmatch(r"[12]\d{3}", label[1])]
    area = tuple(label for label in series.area if label not in years[:1])
    return (years[0][1] if years else ""), replace(series, area=area)
