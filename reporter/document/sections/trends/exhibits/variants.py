"""Tell one projection from the study's others by the same method."""

from collections.abc import Mapping
from dataclasses import replace

from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.sections.trends.exhibits.course import SeriesView
from reporter.document.spanish import capitalized


def has_rivals(view: SeriesView) -> bool:
    views = view.context.views.values()
    return any(x is not view and x.estimate.method is view.estimate.method for x in views)


def told_apart(
    view: SeriesView, manner: str, exhibits: Mapping[str, Cuadro | Grafico]
) -> dict[str, Cuadro | Grafico]:
    """Say under each title which projection it is of, if there are several."""
    if not has_rivals(view):
        return dict(exhibits)

    name = (
        view.options.label
        or view.options.title
        or f"proyección {manner or view.section.of.striptags()}"
    )
    return {
        key: replace(x, unit=". ".join(filter(None, (capitalized(name), x.unit))))
        for key, x in exhibits.items()
    }
