"""The stage of life or the cause that weighs most in a difference, as its figures are printed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from reporter.demography.types import Sex
from reporter.document.claims import as_printed
from reporter.document.figures import Figure
from reporter.document.view import View

# For each sex, the figure of each stage or cause, under the words that name it after "el de".
Named = Mapping[Sex, Mapping[str, Figure]]


@dataclass(frozen=True)
class Largest:
    """One name, or those that tie, with its figure in each sex where it is the largest."""

    names: list[str]
    figures: list[Figure]


def largest(named: Named) -> list[Largest]:
    """Return the largest in size, once for the sexes that share it. A printed 0 is never one."""
    found: dict[tuple[str, ...], list[Figure]] = {}
    for own in named.values():
        if names := _leaders(own):
            found.setdefault(names, []).append(own[names[0]])
    return [Largest(list(names), figures) for names, figures in found.items()]


def runners_up(named: Named) -> Named:
    return {sex: {x: own[x] for x in own if x not in _leaders(own)} for sex, own in named.items()}


def contrary(named: Named, differences: Iterable[Figure]) -> Named:
    """Keep the figures that are printed with the other sign than their sex's difference."""
    return {
        sex: {name: x for name, x in own.items() if as_printed(x, 2) * as_printed(whole, 2) < 0}
        for (sex, own), whole in zip(named.items(), differences, strict=True)
    }


def by_stage(view: View[Any, Any], sexes: Iterable[Sex], variant: str = "") -> Named:
    def named(stages: Mapping[int, Figure]) -> dict[str, Figure]:
        ends = [*list(stages)[1:], None]
        return dict(zip(map(_ages, stages, ends), stages.values(), strict=True))

    return {sex: named(view.series("stage_contribution", sex, variant)) for sex in sexes}


def _leaders(figures: Mapping[str, Figure]) -> tuple[str, ...]:
    sizes = {name: abs(as_printed(figure, 2)) for name, figure in figures.items()}
    most = max(sizes.values(), default=0)
    return tuple(name for name, size in sizes.items() if size == most > 0)


def _ages(start: int, end: int | None) -> str:
    if end is None:
        return f"las edades de {_years(start)} y más"
    if start == 0:
        return f"los menores de {_years(end)}"
    if end == start + 1:
        return f"la edad de {_years(start)}"
    return f"las edades de {start} a {_years(end - 1)}"


def _years(age: int) -> str:
    return "un año" if age == 1 else f"{age} años"
