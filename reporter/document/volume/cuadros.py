"""The volume's cuadros. Long ones keep their cells in tuples, which numbering passes over."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.cuadro import Cell, Column, Cuadro, Label, Number, labels, numbers
from reporter.document.exhibits.life_tables import subject_of
from reporter.document.exhibits.parts import age_stub, count_decimals
from reporter.document.figures import given
from reporter.document.spanish import NBSP, SEX, capitalized, listed, sentence
from reporter.document.symbols import rich
from reporter.document.volume.model import Area, Problem, Severity, Volume, alphabetical
from reporter.engine.kinds import FromRegister
from reporter.numerals import spanish_number

EXTREMES = 10
MOST_FLAGGED = 30
# Laying out takes memory by the cell, so a longer list has the main sex alone.
_MOST_BY_SEX = 2000

_E0 = "Esperanza de vida al nacer"
_FLAGGED = Markup("Señalada por la revisión: la cifra es dudosa, y no entra en las comparaciones.")
_FAILED = Markup("El cálculo no pudo completarse.")
_WEIGHT = Markup(
    "El peso es la parte del nivel estimado que se debe a los datos del área; por debajo del 50"
    " por ciento, la cifra dice más de su región."
)
_HEADS = {
    "nMx": "$_nm_x$",
    "nqx": "$_nq_x$",
    "lx": "$l_x$",
    "ndx": "$_nd_x$",
    "nLx": "$_nL_x$",
    "Tx": "$T_x$",
    "ex": "$e_x$",
}
_SEVERITIES: Mapping[Severity, str] = {
    "error": "Impiden el cálculo",
    "grave": "Hacen dudosa una cifra",
    "caution": "Aconsejan cautela",
    "warning": "Advertencias del método",
    "note": "Notas sobre los datos",
    "map": "Desacuerdos con el mapa",
}
_MOST_KINDS = 12


class Cuadros:
    """`source` names the data of the study."""

    def __init__(self, volume: Volume, source: Markup) -> None:
        self._volume = volume
        self._source = source
        self._unit = "Años" + f"; entre paréntesis, el {volume.interval}" * volume.has("e0_lower")

    def _column(
        self, head: str, areas: Sequence[Area], name: str, decimals: int = 0, scale: int = 1
    ) -> list[Column]:
        """Return a column of the main sex, or none if no area has that figure."""
        cells = tuple(numbers((self._volume.of(x, name) for x in areas), decimals, scale))
        return [Column(head, cells)] if any(cells) else []

    def _expectancies(self, areas: Sequence[Area]) -> list[Column]:
        def cell(area: Area, sex: Sex) -> Cell:
            if not (own := area.figures.get(sex)):
                return Label("…")
            e0, *ends = (
                spanish_number(own[x], 1) for x in ("e0", "e0_lower", "e0_upper") if x in own
            )
            return Label(f"{e0}{NBSP}({ends[0]}-{ends[1]})" if ends else e0)

        return [
            Column(SEX[sex].head, tuple(cell(x, sex) for x in areas), _E0, align="center")
            for sex in (self._volume.sexes if len(areas) <= _MOST_BY_SEX else [self._volume.main])
        ]

    def _of_areas(
        self,
        subject: str,
        head: str,
        stub: Iterable[str],
        areas: Sequence[Area],
        panels: Mapping[int, str],
        totals: Sequence[int] = (),
    ) -> Cuadro:
        names = tuple(
            Label(text, _FAILED if x.has_failed else _FLAGGED if x.flags else None)
            for text, x in zip(stub, areas, strict=True)
        )
        weights = [x.figures[self._volume.main].get("own_weight", 1) for x in self._volume.ranked]
        is_pulled = min(weights, default=1) < 1 and all(area.key for area in areas)
        remarks = [_WEIGHT] * is_pulled
        if (deaths := self._column("Defunciones", areas, "deaths")) and (
            years := self._years()
        ) != 1:
            remarks.append(Markup("Las defunciones son las de {} años.").format(given(years)))
        if len(areas) > _MOST_BY_SEX and len(self._volume.sexes) > 1:
            remarks.append(Markup("Las cifras de cada sexo se entregan en un listado aparte."))
        if self._volume.main != "both":
            remarks.append(
                Markup("Los recuentos son los de {}.").format(SEX[self._volume.main].people)
            )
        results = self._expectancies(areas)
        if is_pulled:
            results += self._column("Peso (%)", areas, "own_weight", 0, 100)
        if is_pulled and len(areas) > _MOST_BY_SEX:
            results = [_joined(*results)]
        return Cuadro(
            subject=subject,
            unit=self._unit,
            columns=[
                Column(head, names),
                *self._column("Población", areas, "population"),
                *deaths,
                *results,
            ],
            panels=panels,
            totals=totals,
            remark=Markup(" ").join(remarks) or None,
            source=self._source,
        )

    def _years(self) -> float:
        outcome = self._volume.outcome
        grounds = outcome.plan.grounds(outcome.headline.name) if outcome.headline else set()
        results = (x.result for x in outcome.estimates.values() if x.name in grounds)
        tables = [x.deaths for x in results if isinstance(x, FromRegister)]
        return (outcome.plan.study.entries.data[tables[-1]].years if tables else None) or 1

    def headline(self) -> Cuadro:
        volume, whole = self._volume, self._volume.whole
        rows = {
            "e0": ("Esperanza de vida al nacer (años)", 2, 1),
            "e60": ("Esperanza de vida a los 60 años (años)", 2, 1),
            "1q0": ("Probabilidad de morir en el primer año (por mil)", 1, 1000),
            "5q0": ("Probabilidad de morir antes de los 5 años (por mil)", 1, 1000),
        }
        rows = {x: y for x, y in rows.items() if any(x in own for own in whole.figures.values())}
        columns = [Column("Indicador", labels(text for text, *_rest in rows.values()))]
        for sex in whole.figures:
            cells = (numbers([volume.of(whole, x, sex)], *y[1:])[0] for x, y in rows.items())
            columns.append(Column(SEX[sex].head, list(cells)))
        return Cuadro(
            subject="cifras principales del conjunto", columns=columns, source=self._source
        )

    def _table_columns(
        self, area: Area, sex: Sex, quantities: Iterable[str], ages: list[int], span: str = ""
    ) -> list[Column]:
        counts = count_decimals(area.tables[sex].radix)
        return [
            Column(
                rich(_HEADS[x]),
                tuple(
                    numbers(
                        (self._volume.figure(area.variant, sex, x, age) for age in ages),
                        {"nMx": 5, "nqx": 5, "ex": 2}.get(x, counts),
                    )
                ),
                span,
            )
            for x in quantities
        ]

    def life_table(self, sex: Sex) -> Cuadro:
        whole = self._volume.whole
        ages = whole.tables[sex].ages.tolist()
        return Cuadro(
            subject=subject_of(whole.tables[sex], sex),
            columns=[
                age_stub(ages),
                *self._table_columns(whole, sex, _HEADS, ages),
            ],
            remark=_doubt_of(whole),
            source=self._source,
        )

    def regional_table(self, region: Area, period: str) -> Cuadro:
        ages = sorted({age for table in region.tables.values() for age in table.ages.tolist()})
        columns = [age_stub(ages)]
        quantities = ("nqx", "lx", "ex") if len(region.tables) > 1 else tuple(_HEADS)
        for sex in region.tables:
            columns += self._table_columns(region, sex, quantities, ages, SEX[sex].head)
        return Cuadro(
            scope=region.name,
            subject=f"tabla abreviada de mortalidad, {period}",
            columns=columns,
            remark=_doubt_of(region),
            source=self._source,
        )

    def regions(self) -> Cuadro:
        sums = [*self._volume.regions, self._volume.whole]
        subject = f"{self._counts_and}esperanza de vida al nacer, por región"
        names = [*(x.name for x in sums[:-1]), "Total"]
        return self._of_areas(subject, "Región", names, sums, {}, [len(sums) - 1])

    @property
    def _counts_and(self) -> str:
        nouns = {"population": "población", "deaths": "defunciones"}
        counts = ", ".join(noun for name, noun in nouns.items() if self._volume.has(name))
        return counts and f"{counts} y "

    def areas(self) -> Cuadro:
        areas = sorted(
            self._volume.areas,
            key=lambda x: (not x.region, alphabetical(x.region), alphabetical(x.name), x.key),
        )
        panels: dict[int, str] = {}
        for row, area in enumerate(areas if self._volume.regions else ()):
            if not row or area.region != areas[row - 1].region:
                panels[row] = area.region or "Sin región"
        subject = (
            f"{self._counts_and}esperanza de vida al nacer, por {'región y ' * bool(panels)}área"
        )
        return self._of_areas(subject, "Área", (x.label for x in areas), areas, panels)

    def extremes(self) -> Cuadro:
        placed, panels = list(enumerate(self._volume.ranked, start=1)), {}
        subject = "áreas ordenadas por su esperanza de vida al nacer"
        if len(placed) > 2 * EXTREMES:
            placed = [*placed[:EXTREMES], *placed[-EXTREMES:]]
            panels = {0: "Las más altas", EXTREMES: "Las más bajas"}
            subject = "áreas de mayor y de menor esperanza de vida al nacer"
        stub = (f"{spanish_number(place, 0)}. {area.label}" for place, area in placed)
        return self._of_areas(subject, "Lugar y área", stub, [x for _place, x in placed], panels)

    def inequality(self) -> Cuadro:
        volume = self._volume
        sexes = [sex for sex in volume.sexes if volume.among("areas", sex)]
        rows = {
            "areas": ("Áreas comparadas", 0),
            "e0_first_decile": ("Primer decil de las estimaciones (años)", 1),
            "e0_median": ("Mediana (años)", 1),
            "e0_last_decile": ("Noveno decil (años)", 1),
            "e0_spread": ("Desviación estándar, descontado el azar (años)", 1),
            "e0_spread_lower": ("Su límite inferior, al 95 por ciento", 1),
            "e0_spread_upper": ("Su límite superior", 1),
            "areas_above": ("Áreas con todo su intervalo por encima del conjunto", 0),
            "areas_below": ("Áreas con todo su intervalo por debajo del conjunto", 0),
        }
        rows = {x: y for x, y in rows.items() if any(volume.among(x, z) is not None for z in sexes)}
        columns = [Column("Indicador", labels(text for text, _decimals in rows.values()))]
        for sex in sexes:
            cells = [numbers([volume.among(x, sex)], y[1])[0] for x, y in rows.items()]
            columns.append(Column(SEX[sex].head, cells))
        return Cuadro(
            subject="desigualdad entre las áreas en la esperanza de vida al nacer",
            columns=columns,
            remark=Markup("Cada área cuenta lo mismo, sea cual sea su población."),
            source=self._source,
        )

    def flagged(self, flagged: Sequence[Area]) -> Cuadro:
        volume = self._volume
        areas = sorted(flagged, key=lambda x: -(volume.of(x, "population") or 0))[:MOST_FLAGGED]
        reasons = (capitalized(listed(area.reasons).unescape()) for area in areas)
        which = "áreas" if len(areas) == len(flagged) else "las áreas más pobladas entre las"
        return Cuadro(
            subject=f"{which} señaladas por la revisión",
            columns=[
                Column("Área", labels(area.label for area in areas)),
                Column("Qué se halló", labels(reasons)),
                *self._column("Población", areas, "population"),
                *self._column("Defunciones registradas", areas, "deaths"),
                *self._column("Defunciones esperadas", areas, "expected_deaths"),
            ],
            remark=Markup("Las esperadas son las que habría con las tasas del estándar.")
            if volume.has("expected_deaths")
            else None,
            source=self._source,
        )

    def problems(self) -> Cuadro:
        found: dict[tuple[Severity, str], list[Problem]] = {}
        holders = [
            *(x.problems for x in self._volume.areas),
            *([y] for _x, y in self._volume.strays),
        ]
        for problems in holders:
            for key, problem in {(x.severity, x.kind): x for x in problems}.items():
                found.setdefault(key, []).append(problem)
        rows: list[tuple[str, int]] = []
        panels = {}
        for severity, title in _SEVERITIES.items():
            own = Counter({key: len(x) for key, x in found.items() if key[0] == severity})
            if own:
                panels[len(rows)] = title
            usual = own.most_common(_MOST_KINDS)
            rows += [(_worded(found[key]), count) for key, count in usual]
            if rest := own.total() - sum(count for _key, count in usual):
                rows.append(("Otros.", rest))
        return Cuadro(
            subject="problemas hallados y número de áreas en que se dan",
            columns=[
                Column("Problema", labels(x for x, _y in rows)),
                Column("Áreas", [Number(y) for _x, y in rows]),
            ],
            panels=panels,
            remark=Markup("Un área puede tener varios."),
            source=Markup("revisión de los resultados de cada área."),
        )


def _worded(alike: Sequence[Problem]) -> str:
    words = sentence(capitalized(alike[0].words))
    return (
        words
        if all(x.words == alike[0].words for x in alike)
        else f"Casos como este: {words[0].lower()}{words[1:]}"
    )


def _doubt_of(area: Area) -> Markup | None:
    return (
        Markup("La revisión de esta tabla halló {}.").format(listed(area.reasons))
        if area.flags
        else None
    )


def _joined(expectancy: Column, weight: Column) -> Column:
    """Print two columns as one: the memory of a long listing follows its number of cells."""
    cells = tuple(
        Label(f"{e0.text}; {own.text}{NBSP}%") if e0 and own else e0
        for e0, own in zip(expectancy.cells, weight.cells, strict=True)
    )
    return Column(f"{expectancy.head}; peso", cells, expectancy.span, align="center")
