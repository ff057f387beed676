"""What the volume needs of an area, in plain values that can be kept between runs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Self

from reporter.demography.inequality import error_of_both_sexes
from reporter.demography.life_table import LifeTable
from reporter.demography.types import SEX_RATIO_AT_BIRTH, TWO_SEXES, Sex, both_or_own
from reporter.document.volume.model import Problem, Severity
from reporter.engine.figures import Key
from reporter.engine.kinds import FromRegion, FromRegister, has_two_sexes
from reporter.engine.run import Estimate
from reporter.engine.runner import Outcome
from reporter.errors import SEX_NAMES, ReporterError
from reporter.review.plausibility import Review, review
from reporter.study.tables import Population

Indicators = dict[str, float]

# Per cent, in every method that has no option for it.
_USUAL_CONFIDENCE = 95.0


@dataclass(frozen=True)
class Summary:
    """`figures` are by sex. `flags` name the checks that keep the area out of rankings.

    `constants` are the files of `standards/` that it used. An area with an `error` has no figures.
    """

    figures: dict[Sex, Indicators] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    constants: list[str] = field(default_factory=list)
    error: ReporterError | None = None

    @classmethod
    def of(cls, outcome: Outcome, judged: Review | None = None) -> Self:
        judged, headline = judged or review(outcome), outcome.headline
        grounds = outcome.plan.grounds(headline.name) if headline else outcome.estimates
        flags = {x.check.name for x in judged.findings if x.is_open and x.estimate in grounds}
        problems = list(_problems(outcome, judged))
        return cls(_figures(outcome), sorted(flags), problems, list(outcome.plan.constants.used))

    @classmethod
    def from_record(cls, values: dict[str, Any]) -> Self:
        problems = [Problem(*x) for x in values["problems"]]
        return cls(values["figures"], values["flags"], problems, values["constants"])

    @property
    def warns(self) -> bool:
        return any(x.severity in ("grave", "caution", "warning") for x in self.problems)


def _problems(outcome: Outcome, judged: Review) -> Iterator[Problem]:
    for found in judged.reservations:
        first = found.first
        said = f"{found.facts().text('es')} {first.doubt.cause.text('es')}"
        severity: Severity = "grave" if first.is_open else "note" if first.answer else "caution"
        sexes = [SEX_NAMES[sex].text("es") for sex in found.sexes]
        # Of two sexes, the facts name each.
        where = ", ".join([first.estimate, *sexes]) if len(sexes) == 1 else first.estimate
        detail = f"{where}: {said} {first.close.text('es')}"
        yield Problem(severity, first.check.name, first.check.topic.text("es"), detail)
    for name, notes in outcome.plan.notes.items():
        yield from (
            Problem("note", x.template, x.text("es"), f"{name}: {x.text('es')}") for x in notes
        )
    for notice in outcome.notices():
        message = notice.message
        yield Problem("warning", message.template, message.text("es"), notice.text("es"))


def _figures(outcome: Outcome) -> dict[Sex, Indicators]:
    if (headline := outcome.headline) is None:
        return {}
    grounds = outcome.plan.grounds(headline.name)
    found = {sex: _of_table(table) for sex, table in headline.result.tables.items()}
    for sex, own in found.items():
        own |= _interval(outcome, headline, sex, own["e0"])
    ratio = getattr(headline.options, "sex_ratio_at_birth", SEX_RATIO_AT_BIRTH)
    if has_two_sexes(found) and "both" in found and "e0_lower" not in found["both"]:
        found["both"] |= _of_both(found, ratio)
    for sex, counts in _counts(outcome, grounds).items():
        if sex in found:
            found[sex] |= counts
    for estimate in (x for x in outcome.estimates.values() if x.name in grounds):
        for sex, own in found.items() if isinstance(estimate.result, FromRegion) else ():
            keys = {
                "own_weight": Key("", sex, "own_weight", None),
                "expected_deaths": Key("", sex, "expected_deaths", None),
                "scatter": Key("", sex, "ex_scatter", 0),
                "standard_e0": Key("", sex, "standard_ex", 0),
            }
            own |= {x: y for x, key in keys.items() if (y := estimate.figures.get(key)) is not None}
    return found


def _of_table(table: LifeTable) -> Indicators:
    found = {
        "e0": table.expectancy(0),
        "1q0": table.dying(0, 1),
        "5q0": table.dying(0, 5),
        "e60": table.expectancy(60),
    }
    return {name: x for name, x in found.items() if x is not None}


def _interval(outcome: Outcome, headline: Estimate[Any, Any], sex: Sex, e0: float) -> Indicators:
    """Take that of the last estimate to have one: the table's own, or a resampling of it."""
    lineage, steps = outcome.plan.lineage(headline.name), outcome.plan.steps
    others = [x for x in outcome.estimates.values() if lineage.intersection(steps[x.name].inputs)]
    # Draws of an estimate that is pulled towards its region vary less than its error.
    sources = [headline] if isinstance(headline.result, FromRegion) else [*others[::-1], headline]
    for source in sources:
        own, lower, upper = (
            source.figures.get(Key("", sex, x, 0)) for x in ("ex", "ex_lower", "ex_upper")
        )
        if own == e0 and lower is not None and upper is not None:
            confidence = getattr(source.options, "confidence", _USUAL_CONFIDENCE)
            return {"e0_lower": lower, "e0_upper": upper, "confidence": confidence}
    return {}


def _of_both(found: dict[Sex, Indicators], ratio: float) -> Indicators:
    if not all("e0_upper" in found[sex] for sex in TWO_SEXES):
        return {}
    male, female = (found[sex]["e0_upper"] - found[sex]["e0"] for sex in TWO_SEXES)
    e0, margin = found["both"]["e0"], error_of_both_sexes(male, female, ratio)
    confidence = found["male"]["confidence"]
    return {"e0_lower": max(e0 - margin, 0), "e0_upper": e0 + margin, "confidence": confidence}


def _counts(outcome: Outcome, grounds: set[str]) -> dict[Sex, Indicators]:
    """Return the mean population and the deaths of the register, or else the last census."""
    results = (x.result for x in reversed([*outcome.estimates.values()]) if x.name in grounds)
    if register := next((x for x in results if isinstance(x, FromRegister)), None):
        years = outcome.plan.study.entries.data[register.deaths].years or 1
        found = {
            sex: {"population": float(x.exposure.sum()) / years, "deaths": float(x.deaths.sum())}
            for sex, x in register.registration.items()
        }
        if has_two_sexes(found):
            found["both"] = {x: found["male"][x] + found["female"][x] for x in found["male"]}
        return found
    for name, kind in reversed([*outcome.plan.tables]):
        if kind is Population and name in grounds:
            by_sex = both_or_own(outcome.plan.table(name, Population).by_sex)
            return {sex: {"population": float(x.counts.sum())} for sex, x in by_sex.items()}
    return {}
