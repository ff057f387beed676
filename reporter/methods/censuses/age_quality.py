"""How well ages were reported: each index that the table allows."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from reporter.demography import age_quality
from reporter.demography.age_quality import WHIPPLE_AGES
from reporter.demography.types import TWO_SEXES, AgeCounts, Floats, Sex, both_or_own
from reporter.engine.inputs import takes
from reporter.engine.kinds import DataQuality, has_two_sexes, working_sexes
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import Message, _
from reporter.methods.steps.options import distinct
from reporter.study.options import AgeRange, option
from reporter.study.tables import Population

Index = Literal["whipple", "myers", "un"]

_MYERS_AGES = (10, 89)
_UN_LAST_GROUP = 70
_FEW_PEOPLE = 5000


class QualityOptions(Options):
    population: Annotated[str, takes(Population)] = option(_("Population by age"))
    indices: Annotated[list[Index], Field(min_length=1), distinct] | None = option(
        _("Indices to compute (all that the table allows)"), None
    )
    myers_ages: AgeRange | None = option(_("Whole decades for Myers's index (10 to 89)"), None)
    small_population: bool = option(_("Whether the UN index allows for a small population"), False)


@dataclass(frozen=True, kw_only=True)
class AgeQuality(DataQuality):
    """`pyramid` are the sexes drawn. The ranges are the first and last ages that were used.

    `impossible` are the indices that the table does not allow, whether or not they were asked for.
    """

    sexes: list[Sex]
    pyramid: list[Sex]
    indices: list[Index]
    impossible: list[Index]
    myers_ages: tuple[int, int]
    myers_was_cut: bool
    un_last_group: int


def estimate(options: QualityOptions, run: Run) -> AgeQuality:
    by_sex = both_or_own(run.table(options.population, Population).by_sex)
    sample = next(iter(by_sex.values()))
    wanted = _wanted_decades(options, run)
    decades = _single_decades(wanted, sample)
    last_group = min(_UN_LAST_GROUP, sample.open_age // 5 * 5 - 5)
    limits = np.arange(0, last_group + 6, 5)
    obstacles: dict[Index, Message | None] = {
        "whipple": _needs_years(sample, WHIPPLE_AGES),
        "myers": _needs_years(sample, decades),
        "un": None
        if has_two_sexes(by_sex) and len(limits) > 3 and np.isin(limits, sample.ages).all()
        else _("the UN index needs both sexes, in groups of five years or less from age 0."),
    }
    indices = options.indices or [x for x in obstacles if not obstacles[x]] or list(obstacles)
    for cause in filter(None, (obstacles[index] for index in indices)):
        raise run.error(cause, _("Give a finer table, or choose other indices."), "population")
    run.settle("indices", indices)
    impossible = [index for index in obstacles if obstacles[index]]
    _tell_left_out(options, run, [] if options.indices else impossible, decades)
    for sex, counts in by_sex.items():
        if "whipple" in indices:
            run.record(sex, whipple=age_quality.whipple(_years(run, sex, counts, WHIPPLE_AGES)))
        if "myers" in indices:
            percent = age_quality.myers_percent(_years(run, sex, counts, decades))
            run.record(sex, np.arange(10), myers_percent=percent)
            run.record(sex, myers=age_quality.myers(percent))
    if "myers" in indices:
        run.settle("myers_ages", {"from": decades[0], "to": decades[-1]})
        if decades != wanted:
            run.warn(
                _(
                    "Myers's index stops at age {age}, the end of the last whole decade in single"
                    " years.",
                    age=decades[-1],
                )
            )
    if "un" in indices:
        _un_index(options, run, {sex: by_sex[sex] for sex in TWO_SEXES}, last_group)
    pyramid = working_sexes(by_sex)
    everybody = sum(by_sex[sex].counts.sum() for sex in pyramid)
    for sex in pyramid:
        run.record(sex, sample.ages, population_percent=100 * by_sex[sex].counts / everybody)
    return AgeQuality(
        sexes=list(by_sex),
        pyramid=pyramid,
        indices=indices,
        impossible=impossible,
        myers_ages=(decades[0], decades[-1]),
        myers_was_cut=decades != wanted,
        un_last_group=last_group,
    )


def _wanted_decades(options: QualityOptions, run: Run) -> range:
    if options.myers_ages is None:
        return range(_MYERS_AGES[0], _MYERS_AGES[1] + 1)
    ages = range(options.myers_ages.ends[0], options.myers_ages.ends[-1] + 1)
    if ages.start % 10 or ages.stop % 10 or len(ages) < 20:
        cause = _("these are not two or more whole decades.")
        raise run.error(cause, _("Write it like {{ from = 10, to = 79 }}."), "myers_ages")
    return ages


def _single_decades(wanted: range, counts: AgeCounts) -> range:
    """Drop the last decades until the rest are in single years, or only two are left."""
    while len(wanted) > 20 and _needs_years(counts, wanted):
        wanted = wanted[:-10]
    return wanted


def _tell_left_out(options: QualityOptions, run: Run, dropped: list[Index], decades: range) -> None:
    messages = {
        "whipple": _("Whipple's index was not computed: it needs single years from 23 to 62."),
        "myers": _(
            "Myers's index was not computed: it needs single years at least from {first} to"
            " {last}.",
            first=decades[0],
            last=decades[-1],
        ),
        "un": _(
            "The UN index was not computed: it needs both sexes, in groups of five years or less"
            " from age 0."
        ),
    }
    for index in dropped:
        run.warn(messages[index], advice=_("Give a finer table, or choose other indices."))
    if options.myers_ages and options.indices and "myers" not in options.indices:
        run.warn(
            _("Ages were chosen for Myers's index, which was not asked for."),
            advice=_('Add "myers" to indices, or remove myers_ages.'),
        )


def _needs_years(counts: AgeCounts, ages: range) -> Message | None:
    if {*ages, ages.stop} <= set(counts.ages.tolist()):
        return None
    return _("this index needs single years from {first} to {last}.", first=ages[0], last=ages[-1])


def _years(run: Run, sex: Sex, counts: AgeCounts, ages: range) -> Floats:
    return _checked(run, sex, counts.counts[np.isin(counts.ages, ages)], every=False)


def _checked(run: Run, sex: Sex, people: Floats, every: bool) -> Floats:
    if not (people.all() if every else people.any()):
        cause = _("nobody is counted at some ages that an index divides by.")
        raise run.error(cause, _("Check the table."), "population", sex=sex)
    if people.sum() < _FEW_PEOPLE:
        run.warn(_("An index rests on fewer than 5 000 people, so chance raises it."), sex)
    return people


def _un_index(options: QualityOptions, run: Run, by_sex: dict[Sex, AgeCounts], last: int) -> None:
    limits, scores = np.arange(0, last + 6, 5), []
    groups: dict[Sex, Floats] = {}
    for sex, counts in by_sex.items():
        summed = counts.summed(limits).counts[:-1]
        ratios = age_quality.age_ratios(groups.setdefault(sex, _checked(run, sex, summed, True)))
        scores.append(age_quality.age_ratio_score(ratios))
        run.record(sex, limits[:-1], population=summed)
        run.record(sex, limits[1:-2], age_ratio=ratios)
        run.record(sex, age_ratio_score=scores[-1])
    sex_ratios = 100 * groups["male"] / groups["female"]
    score = age_quality.sex_ratio_score(sex_ratios)
    everybody = sum(counts.counts.sum() for counts in by_sex.values())
    allowance = age_quality.small_population_term(everybody) if options.small_population else 0
    run.record("both", limits[:-1], sex_ratio=sex_ratios)
    run.record(
        "both",
        sex_ratio_score=score,
        age_sex_accuracy=age_quality.age_sex_accuracy(score, *scores) + allowance,
    )
    if last < _UN_LAST_GROUP:
        run.warn(_("The UN index stops at age {age}, as the table does.", age=last + 4))


METHOD = Method(
    "age-quality",
    _("The quality of age reporting: Whipple, Myers, the UN index and a pyramid."),
    ("moultrie-2013",),
    QualityOptions,
    AgeQuality,
    estimate,
)
