"""One estimate as its chapter sees it: its figures, its inputs, and the rest of the report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from markupsafe import Markup

from reporter.demography.types import Sex
from reporter.document.citations import Citations
from reporter.document.cuadro import Cell, Cuadro, numbers
from reporter.document.figures import Figure, given
from reporter.document.grafico import Grafico
from reporter.document.outline import Location, Outline
from reporter.document.references import Numbering, refer
from reporter.document.spanish import FAMILY, SEX, Phrase, listed
from reporter.methods.base import OptionsT, ResultT
from reporter.methods.figures import Key
from reporter.methods.run import Estimate
from reporter.methods.runner import Outcome
from reporter.methods.standards import ModelName


@dataclass(frozen=True)
class Description:
    """What a method adds to a report, but for its prose.

    `principal` are the cuadros that others name as their source. `annexed` exhibits go to the
    annex of supporting tables. `facts` are what the prose needs to know of these data.
    """

    title: str
    exhibits: Mapping[str, Cuadro | Grafico]
    principal: Sequence[str] = ()
    annexed: Sequence[str] = ()
    facts: Mapping[str, object] = field(default_factory=dict)


class Context:
    """What all the chapters of one report share."""

    def __init__(self, outcome: Outcome, outline: Outline) -> None:
        self.outcome = outcome
        self.outline = outline
        self.study = outcome.plan.study.entries
        self.citations = Citations(outcome.plan.works)
        self.numbering = Numbering()
        self.explained: dict[str, Location] = {}
        self.views: dict[str, View[Any, Any]] = {
            name: View(self, outcome.estimates[name], location)
            for name, location in outline.locations.items()
        }


class View(Generic[OptionsT, ResultT]):
    description: Description

    def __init__(
        self, context: Context, estimate: Estimate[OptionsT, ResultT], location: Location
    ) -> None:
        self.context = context
        self.estimate = estimate
        self.location = location
        self.options = estimate.options
        self.result = estimate.result

    @property
    def title(self) -> str:
        return self.options.title or self.description.title

    @property
    def section(self) -> Phrase:
        return self.location.phrase

    def fig(
        self, quantity: str, sex: Sex = "both", age: int | None = None, variant: str = ""
    ) -> Figure | None:
        key = Key(variant, sex, quantity, age)
        value = self.estimate.figures.get(key)
        return None if value is None else Figure.of(value, self.estimate.name, key)

    def series(self, quantity: str, sex: Sex = "both", variant: str = "") -> dict[int, Figure]:
        ages = self.estimate.figures.ages(variant, sex, quantity)
        found = ((age, self.fig(quantity, sex, age, variant)) for age in ages)
        return {age: figure for age, figure in found if figure is not None}

    def cells(
        self, quantity: str, sex: Sex, ages: Sequence[int | None], decimals: int, variant: str = ""
    ) -> list[Cell]:
        return numbers((self.fig(quantity, sex, age, variant) for age in ages), decimals)

    def anchor(self, key: str) -> str:
        return f"{self.location.anchor}-{key}"

    def ref(self, *keys: str) -> Phrase:
        """Cite this estimate's own cuadros, or its gráficos."""
        return refer([(self.anchor(key), self.description.exhibits[key]) for key in keys])

    def own_source(self, *keys: str) -> Markup:
        """Name this estimate's cuadros as a source, while they are still being described."""
        placeholder = Cuadro(subject="", source=Markup(), columns=())
        return refer([(self.anchor(key), placeholder) for key in keys]).html

    def other(self, name: str) -> "View[Any, Any] | None":
        """Return the view of an input, if it is an estimate."""
        return self.context.views.get(name)

    def input_title(self, name: str, default: str | None = None) -> str:
        """Return what a cuadro calls a table, a standard or an estimate."""
        if entry := self.context.study.data.get(name):
            return entry.title or default or name
        if other := self.other(name):
            return other.title
        if model := ModelName.parse(name):
            return f"{FAMILY[model.family]}, nivel {given(model.level)}"
        return self.context.outcome.plan.constants.standard(name).title

    def standard_title(self, name: str, sex: Sex) -> str:
        return f"{self.input_title(name)} ({SEX[sex].noun})"

    def standard_note(self, name: str) -> str:
        """Return what a reader should know of a shipped standard, if anything."""
        constants = self.context.outcome.plan.constants
        return constants.standard(name).note if name in constants.standard_names else ""

    def source(self, *inputs: str) -> Markup:
        """Return the text after "Fuente:". Markup among the inputs is a source already named."""
        parts = dict.fromkeys(part for name in inputs for part in self._sources(name))
        # Our own cuadros come first, or they would seem to belong to the work cited before them.
        ordered = sorted(parts, key=lambda part: not part.startswith(Markup("<a ")))
        return Markup("; ").join(ordered) + "."

    def _sources(self, name: str) -> list[str]:
        if isinstance(name, Markup):
            return [name]
        cite = self.context.citations.cite
        if entry := self.context.study.data.get(name):
            works = [cite(key) for key in entry.cites]
            if entry.source:
                return [entry.source.removesuffix(".")]
            return works or [f"archivo {entry.file} del estudio"]
        if other := self.other(name):
            principal = other.description.principal
            return [other.ref(*principal).html if principal else other.section.html]
        if ModelName.parse(name):
            return [cite("coale-demeny-1966")]
        return [listed(map(cite, self.context.outcome.plan.constants.standard(name).cites))]
