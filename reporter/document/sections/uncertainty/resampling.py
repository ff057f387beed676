from dataclasses import replace

from markupsafe import Markup

from reporter.document.cuadro import Column, Cuadro, labels, numbers
from reporter.document.exhibits.parts import panel_title
from reporter.document.figures import Figure, given
from reporter.document.grafico import Grafico, Panel, Series
from reporter.document.quantities import quantity_name
from reporter.document.spanish import SEX, capitalized
from reporter.document.view import Description, View
from reporter.engine.figures import Key
from reporter.engine.kinds import working_sexes
from reporter.methods.uncertainty.resampling import Resampling, ResamplingOptions

ResamplingView = View[ResamplingOptions, Resampling]

_HEADS = {
    "": "Estimación",
    "_standard_error": "Error estándar",
    "_lower": "Desde",
    "_upper": "Hasta",
}


def describe(view: ResamplingView) -> Description:
    result = view.result
    sexes = working_sexes({key.sex for key in result.histograms})
    leading = [key for key in result.histograms if key.sex in sexes]
    tables = {
        kind: list(
            dict.fromkeys(
                replace(view.context.data[x], number=None).phrase.the
                for x, own in result.sampling.items()
                if own == kind
            )
        )
        for kind in ("binomial", "poisson", "fixed")
    }
    data = view.context.study.data
    return Description(
        "El error debido al azar",
        {"intervals": _cuadro(view), "draws": _histograms(view, leading)},
        principal=["intervals"],
        facts={
            "leading": [(key, _decimals(view, key)) for key in leading],
            "name": quantity_name(leading[0].quantity, leading[0].age),
            "tables": tables,
            "held": _held(view),
            "clustered": any(
                data[name].design_effect != 1 for name, x in result.sampling.items() if x != "fixed"
            ),
        },
    )


def _held(view: ResamplingView) -> list[Markup]:
    """Name what the data settled once, for all the draws."""
    outcome = view.context.outcome
    chain = (
        outcome.estimates.get(name) for name in sorted(outcome.plan.lineage(view.options.target))
    )
    keys = (key for x in filter(None, chain) for key in x.options.held_in_draws if key in x.settled)
    return [quantity_name(key, None) for key in dict.fromkeys(keys)]


def _figure(view: ResamplingView, key: Key, suffix: str = "") -> Figure | None:
    return view.fig(key.quantity + suffix, key.sex, key.age)


def _decimals(view: ResamplingView, key: Key) -> int:
    size = abs(_figure(view, key) or 0)
    return 0 if size >= 1000 else 2 if size >= 3 else 4


def _cuadro(view: ResamplingView) -> Cuadro:
    keys = sorted(view.result.keys, key=lambda key: ("male", "female", "both").index(key.sex))
    span = f"Intervalo del {given(view.options.confidence)} por ciento"
    columns = [
        Column(
            head,
            [numbers([_figure(view, key, suffix)], _decimals(view, key))[0] for key in keys],
            span if suffix in ("_lower", "_upper") else "",
        )
        for suffix, head in _HEADS.items()
    ]
    sexes = [key.sex for key in keys]
    return Cuadro(
        subject="error estándar e intervalos de confianza obtenidos por remuestreo",
        columns=[
            Column("Indicador", labels(quantity_name(x.quantity, x.age) for x in keys)),
            *columns,
        ],
        panels={sexes.index(sex): SEX[sex].head for sex in dict.fromkeys(sexes)},
        source=view.source(view.options.target),
    )


def _histograms(view: ResamplingView, keys: list[Key]) -> Grafico:
    panels = []
    # Panels share their axis, where narrow histograms that lie far apart would be two spikes.
    spans = [view.result.histograms[key][0] for key in keys]
    extent = max(x[-1] for x in spans) - min(x[0] for x in spans)
    is_centred = extent > 4 * max(x[-1] - x[0] for x in spans)
    for key in keys:
        origin = float(_figure(view, key) or 0) if is_centred else 0
        edges, shares = view.result.histograms[key]
        limits = [x - origin for x in edges]
        outline = [0, *(share for share in shares for _end in range(2)), 0]
        ends = [(_figure(view, key, suffix) or 0) - origin for suffix in ("_lower", "_upper")]
        series = [
            Series("Réplicas", "shaded", [x for x in limits for _end in range(2)], outline),
            *(Series("Límites del intervalo", "dashed", [x, x], [0, max(shares)]) for x in ends),
        ]
        panels.append(Panel(series, panel_title(key.sex, keys)))
    is_e0 = keys[0][2:] == ("ex", 0)
    name = Markup(quantity_name(keys[0].quantity, keys[0].age)).striptags()
    axis = "Esperanza de vida al nacer (años)" if is_e0 else capitalized(name)
    return Grafico(
        subject="distribución de las réplicas",
        panels=panels,
        unit=axis.replace(" (años)", ", en años") if is_centred else "",
        x_label="Diferencia con la estimación" if is_centred else axis,
        y_label="Porcentaje de las réplicas",
        from_zero=True,
        source=view.source(view.options.target),
    )
