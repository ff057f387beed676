"""The pyramid of a population, with that of another date outlined over it."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.exhibits.parts import AGE_AXIS
from reporter.document.grafico import Grafico, Panel, Series, Style
from reporter.document.spanish import SEX

# Per cent of the population, by sex and by the first age of each group.
Shares = Mapping[Sex, Mapping[int, float]]

_OPEN_WIDTH = 10


def pyramid(
    subject: str,
    shares: Shares,
    source: Markup,
    date: str = "",
    other: tuple[str, Shares] | None = None,
) -> Grafico:
    """The legend names the `date` of the bars, if there is an `other` to tell them from."""
    fills: tuple[Style, ...] = ("shaded", "blank")
    series = [
        Series(", ".join(filter(None, (SEX[sex].head, date))), fill, *outline)
        for sex, fill, outline in zip(shares, fills, _outlines(shares), strict=False)
    ]
    if other:
        series += [Series(other[0], "dashed", *outline) for outline in _outlines(other[1])]
    return Grafico(
        subject=subject,
        panels=[Panel(series)],
        x_label="Porcentaje de la población, por año de edad",
        y_label=AGE_AXIS,
        mirrored=True,
        from_zero=True,
        remark=Markup("El grupo abierto se dibuja repartido en diez años."),
        source=source,
    )


def _outlines(shares: Shares) -> Iterator[tuple[list[float], list[int]]]:
    for side, own in enumerate(shares.values()):
        limits, sign = [*own, max(own) + _OPEN_WIDTH], -1 if side == 0 and len(shares) > 1 else 1
        widths = [
            sign * x / (b - a) for x, a, b in zip(own.values(), limits, limits[1:], strict=False)
        ]
        yield (
            [0, *(x for x in widths for _end in range(2)), 0],
            [y for y in limits for _end in range(2)],
        )
