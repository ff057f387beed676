from dataclasses import replace

from reporter.document.cuadro import Cuadro
from reporter.document.exhibits import life_tables
from reporter.document.grafico import Grafico
from reporter.document.view import Description, View
from reporter.engine.kinds import TableOfSpan, working_sexes
from reporter.methods.trends.year_table import YearOptions


def _as_projected(exhibit: Cuadro | Grafico) -> Cuadro | Grafico:
    is_said = "proyectada" in exhibit.subject
    return exhibit if is_said else replace(exhibit, subject=exhibit.subject + " proyectada")


def describe(view: View[YearOptions, TableOfSpan]) -> Description:
    tables, year = view.result.tables, view.result.span.label
    series = view.context.views[view.options.series]
    label = f"Proyección para {year}" if view.result.is_projected else year
    distinct = "proyectada" if view.result.is_projected else series.label
    exhibits = life_tables.life_table_cuadros(view, view.source(series.location), distinct)
    if view.result.is_projected:
        exhibits = {key: _as_projected(x) for key, x in exhibits.items()}
    exhibits["dying"] = life_tables.dying_grafico(view, distinct)
    shown = working_sexes(tables) if view.brief else list(tables)
    return Description(
        f"{'Las tablas' if len(tables) > 1 else 'La tabla'} de mortalidad de {year}",
        exhibits,
        principal=shown,
        essential=shown,
        facts=life_tables.life_table_facts(view),
        label=label,
    )
