"""How options name years and periods, and which of many to show."""

from collections.abc import Collection, Iterable, Sequence
from typing import Annotated

from pydantic import Field

from reporter.demography.types import Span
from reporter.engine.run import Run
from reporter.messages import _
from reporter.study.options import SHORTHAND, Model, Range
from reporter.study.spans import stretches

Year = Annotated[int, Field(ge=1000, le=3000)]


class Period(Range[Year]):
    """`{ from = 2010, to = 2019 }`, or one year."""

    disorder = (
        _("a period needs a first year and a last one, in that order."),
        _("Write it like {{ from = 2010, to = 2019 }}."),
    )

    @property
    def span(self) -> Span:
        """As the time of a life table: 1961-1971 ends when 1971 begins, and a year is whole."""
        first, last = self.ends[0], self.ends[-1]
        return Span(first, max(last, first + 1), "-".join(map(str, sorted({first, last}))))

    def takes(self, span: Span) -> bool:
        """A range takes the spans whose middle is in its years, and a year those that touch it."""
        if self.single is not None:
            return span.shared_with(self.single, self.single + 1) > 0
        return self.ends[0] <= span.date < self.ends[1] + 1


class Years(Model):
    """A range of years, or a list of years and ranges."""

    parts: list[Period] = Field(alias=" ")

    @classmethod
    def _expand(cls, value: object) -> object:
        return {SHORTHAND: value if isinstance(value, list) else [value]}

    def of(self, spans: Iterable[Span]) -> list[Span]:
        return [span for span in spans if any(part.takes(span) for part in self.parts)]

    def required(self, run: Run, option: str, spans: Sequence[Span]) -> list[Span]:
        """Like `of`, but refuse a year or a range that takes none."""
        for part in (part for part in self.parts if not any(map(part.takes, spans))):
            raise run.error(
                _("the data have nothing for {year}.", year=part.span.label),
                _("They cover {years}.", years=stretches(spans)),
                option,
            )
        return self.of(spans)


def landmarks(spans: Sequence[Span], kept: Collection[Span], most: int) -> list[Span]:
    """Return about `most` spans at most: the two ends, those `kept`, and the round years."""
    for step in (1, 5, 10, 20, 50):
        found = [span for span in spans if int(span.label[:4]) % step < span.years]
        if len(found) <= most:
            break
    return [span for span in spans if span in (*found, *kept, spans[0], spans[-1])]
