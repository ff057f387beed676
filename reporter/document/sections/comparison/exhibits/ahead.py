"""A projection of the study beside another's: its cuadros, and what the prose says of them."""

from dataclasses import dataclass

from markupsafe import Markup

from reporter.demography.types import SEXES, Sex
from reporter.document.claims import Direction, Position, change, position
from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits.parts import age_stub
from reporter.document.figures import Figure
from reporter.document.sections.comparison.shared.largest import Largest, by_stage, largest
from reporter.document.sections.comparison.shared.naming import (
    ComparisonView,
    confidence_of,
    credited,
    dated_scope,
    united_nations_credit,
)
from reporter.document.sections.comparison.shared.rivals import Rival
from reporter.document.sections.comparison.shared.verdicts import CLOSE, limits_of, side_of, unsound
from reporter.document.spanish import SEX, Phrase
from reporter.engine.kinds import working_sexes
from reporter.methods.comparison.steps.outlooks import UN_PARTY, Contrast
from reporter.methods.comparison.steps.tracks import Track

_UN = Phrase(Markup("proyección de las Naciones Unidas"), feminine=True)
_SIGN = "La diferencia es la cifra de este estudio menos la de la otra fuente."


@dataclass(frozen=True)
class Pair:
    """The figures are of the last `year` compared.

    `side` is where ours lies against theirs. If ours has an interval, theirs lies `outside` it in
    some sexes, or in none.
    `drift` says whether the two have drawn apart since the `first` date.
    """

    contrast: Contrast
    ours: Phrase
    theirs: Phrase
    first: str
    year: str
    gaps: list[Figure]
    values: list[Figure]
    side: Position
    outside: list[Sex]
    confidence: str
    drift: Direction | None
    ages: list[Largest]
    is_unsound: bool

    @property
    def sexes(self) -> list[Sex]:
        return [gap.key.sex for gap in self.gaps]

    @property
    def keys(self) -> tuple[str, str]:
        """Of its cuadro by date, and of that by age."""
        ours, theirs = self.contrast.ours, self.contrast.theirs
        name = ours if theirs == UN_PARTY else f"{ours}-{theirs}"
        return f"ahead-{name}", f"stages-{name}"


def pairs(view: ComparisonView, rivals: list[Rival]) -> list[Pair]:
    phrases = {rival.name: rival.series for rival in rivals} | {UN_PARTY: _UN}
    found = []
    for contrast in view.result.contrasts:
        first, last = contrast.spans[0], contrast.spans[-1]
        variant, item = contrast.variant(last), view.result.parties[contrast.ours]
        sexes = working_sexes([x.key.sex for x in view.figs("projected_ex_gap", SEXES, 0, variant)])
        early, late = (
            view.figs("projected_ex_gap", sexes, 0, contrast.variant(x)) for x in (first, last)
        )
        values = view.figs("projected_ex", sexes, 0, variant)
        limits = limits_of(view, "own_projected_ex", sexes, variant)
        bounded = zip(values, limits, strict=False)
        has_course = first != last and len(early) == len(late)
        found.append(
            Pair(
                contrast,
                phrases[contrast.ours],
                phrases[contrast.theirs],
                first.label,
                last.label,
                late,
                values,
                position(late, -CLOSE, CLOSE, 2),
                [x.key.sex for x, ends in bounded if side_of(x, *ends) != "within"],
                confidence_of(view, item) if limits else "",
                change(map(abs, early), map(abs, late), 2) if has_course else None,
                largest(by_stage(view, sexes, contrast.variant())),
                unsound(view, item),
            )
        )
    return found


def cuadros(view: ComparisonView, pair: Pair) -> dict[str, Cuadro]:
    found = zip(pair.keys, (_by_date(view, pair), _by_age(view, pair)), strict=True)
    return {key: cuadro for key, cuadro in found if cuadro}


def _by_date(view: ComparisonView, pair: Pair) -> Cuadro:
    spans = pair.contrast.spans
    years = [span.label for span in spans]
    columns = [Column("Año" if spans[0].years <= 1 else "Período", labels(years))]
    heads = {
        "own_projected_ex": "Este estudio",
        "projected_ex": "Naciones Unidas" if pair.theirs is _UN else "Otra fuente",
        "projected_ex_gap": "Diferencia",
    }
    for sex in pair.sexes:
        for quantity, head in heads.items():
            figures = (view.fig(quantity, sex, 0, pair.contrast.variant(x)) for x in spans)
            columns.append(Column(head, numbers(figures, 2), SEX[sex].head))
    remark = _SIGN
    if not all({*spans} <= {x.span for x in track} for track in _tracks(view, pair.contrast)):
        remark += " Donde una proyección da otras fechas o períodos, se promedian o se interpolan."
    return Cuadro(
        subject=f"esperanza de vida al nacer según {pair.ours.the.striptags()} y según"
        f" {pair.theirs.the.striptags()}",
        scope=dated_scope(view, years),
        unit="Años",
        columns=columns,
        remark=Markup(remark),
        source=_source(view, pair.contrast),
    )


def _by_age(view: ComparisonView, pair: Pair) -> Cuadro | None:
    parts = [view.series("stage_contribution", x, pair.contrast.variant()) for x in pair.sexes]
    if not all(parts):
        return None
    columns = [age_stub(list(parts[0]), "Diferencia total")]
    for own, gap in zip(parts, pair.gaps, strict=True):
        columns.append(Column(SEX[gap.key.sex].head, numbers([*own.values(), gap], 2)))
    return Cuadro(
        subject="aporte de cada edad a la diferencia de esperanza de vida al nacer entre"
        f" {pair.ours.the.striptags()} y {pair.theirs.the.striptags()}",
        scope=dated_scope(view, [pair.year]),
        unit="Años",
        columns=columns,
        totals=[len(parts[0])],
        remark=Markup(
            f"{_SIGN} Un aporte positivo indica que este estudio prevé menos mortalidad."
        ),
        source=_source(view, pair.contrast),
    )


def _tracks(view: ComparisonView, contrast: Contrast) -> list[Track]:
    other = view.result.parties.get(contrast.theirs)
    theirs = other.track if other else view.result.united_nations
    return [view.result.parties[contrast.ours].track, theirs]


def _source(view: ComparisonView, contrast: Contrast) -> Markup:
    parties = view.result.parties
    own = parties[contrast.ours].benchmark.projection or ""
    if contrast.theirs == UN_PARTY:
        return view.source(own, united_nations_credit(view))
    return view.source(own, *credited(view, parties[contrast.theirs]))
