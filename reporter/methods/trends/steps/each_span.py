"""Do for each year what other methods do once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEXES, Sex, Span
from reporter.engine.cautions import Caution
from reporter.engine.run import Run
from reporter.engine.variant import VariantRun
from reporter.errors import SEX_NAMES, InputError
from reporter.messages import Message, _, merged
from reporter.methods.steps.life_table_figures import record_life_tables
from reporter.study.spans import stretches

_Given = list[tuple[Span, Caution]]


class EachSpan:
    """Figures go under a span's label and errors name it. Warnings wait for `warn_once`."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._given: dict[str, _Given] = {}

    @contextmanager
    def of(self, span: Span) -> Iterator[Run]:
        with naming(span):
            yield (run := VariantRun(self._run, span.label))
        for caution in run.cautions:
            self._given.setdefault(caution.message.template, []).append((span, caution))

    def record_tables(self, span: Span, tables: Mapping[Sex, LifeTable]) -> None:
        with self.of(span) as run:
            run.record("both", date=span.date)
            record_life_tables(run, tables)

    def warn_once(self) -> None:
        """Give each warning with the list of its years."""
        for given in self._given.values():
            by_sex = {sex: own for sex in SEXES if (own := [x for x in given if x[1].sex == sex])}
            said = [(SEX_NAMES[sex], _with_years(own)) for sex, own in by_sex.items()]
            warnings = merged([(name, x[0]) for name, x in said]) if said else given[0][1].message
            years = merged([(name, x[1]) for name, x in said]) if said else _with_years(given)[1]
            message = _("{warning} {years}", warning=warnings, years=years)
            only = next(iter(by_sex)) if len(by_sex) == 1 else None
            self._run.warn(message, only, advice=given[0][1].advice)
        self._given.clear()


@contextmanager
def naming(span: Span) -> Iterator[None]:
    """Say of which year an error is."""
    try:
        yield
    except InputError as error:
        cause = _("in {year}, {cause}", year=span.label, cause=error.cause)
        raise InputError(error.place, cause, error.remedy) from None


def _with_years(given: _Given) -> tuple[Message, Message]:
    """Return the warning, with the ages of all its years, and the sentence that lists those."""
    first = given[0][1].message
    ages = (caution.message.values.get("ages") for _span, caution in given)
    every = sorted({age for own in ages if isinstance(own, list) for age in own})
    warning = Message(first.template, {**first.values, **({"ages": every} if every else {})})
    return warning, _("The cases are in {years}.", years=stretches(span for span, _x in given))
