"""The kinds of result through which methods meet.

A method's result subclasses each kind that it gives, and an option names the kind that it takes.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from reporter.demography.coale_demeny import FamilyName
from reporter.demography.infants import InfantCounts
from reporter.demography.life_table import LifeTable
from reporter.demography.logit import Line
from reporter.demography.types import SEXES, TWO_SEXES, Floats, Ints, Mask, Sex, Span, Survival
from reporter.messages import Message
from reporter.study.tables import Population


@dataclass(frozen=True)
class Derivation:
    """How a curve was drawn from a standard. `basis` is the input that gave the adult ages."""

    basis: str
    standard: str
    standard_sex: Sex
    line: Line
    slopes: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class SurvivalPoints:
    survival: Mapping[Sex, Survival]
    derivations: Mapping[Sex, Derivation] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SurvivalRatios:
    """Survival of five-year groups over `span` years. The last group is open.

    If they are unlike those that go with their childhood, `way_out` says what to try.
    """

    span: int
    ratios: Mapping[Sex, tuple[Ints, Floats]]
    way_out: Message | None = None


@dataclass(frozen=True)
class ModelLevel:
    """`date` is the time that the level describes, if its method knows it."""

    family: FamilyName
    level: float
    table: LifeTable
    date: float | None = None


@dataclass(frozen=True)
class UnderFive:
    """5q0, and the time that it describes, if that is known."""

    probability: float
    date: float | None


@dataclass(frozen=True, kw_only=True)
class ChildLevel:
    """A level of mortality under age 5, which other estimates are set against."""

    @property
    def under_five(self) -> Mapping[Sex, UnderFive]:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class ChildEstimate(ChildLevel):
    """The model table that stands for mortality in childhood."""

    childhood: Mapping[Sex, ModelLevel]

    @property
    def under_five(self) -> Mapping[Sex, UnderFive]:
        levels = self.childhood.items()
        return {sex: UnderFive(x.table.dying(0, 5) or 0.0, x.date) for sex, x in levels}


@dataclass(frozen=True, kw_only=True)
class LifeTables(SurvivalPoints):
    tables: Mapping[Sex, LifeTable]


@dataclass(frozen=True, kw_only=True)
class FromModel(LifeTables):
    """A published model's tables, taken whole. They are the headline only for lack of others."""


@dataclass(frozen=True, kw_only=True)
class Restated:
    """The life tables of the estimate `original`, in other ages. If `is_faithful`, with its e0."""

    original: str
    is_faithful: bool


@dataclass(frozen=True, kw_only=True)
class TablesThroughTime:
    """Life tables by year or period, in order of time.

    `by_span` has those that the estimate gives, under their labels. `unpooled` has every year's
    own, and for a projection its trend's as well. `shocks` are the spans that hold one.
    A table made from counts has them in `registers`, and rests on the spans of its `pools`.
    """

    by_span: Mapping[Span, Mapping[Sex, LifeTable]]
    unpooled: Mapping[Span, Mapping[Sex, LifeTable]]
    shocks: Collection[Span] = ()
    pools: Mapping[Span, Collection[Span]] = field(default_factory=dict)
    registers: Mapping[Span, "FromRegister"] = field(default_factory=dict)

    def holds_shock(self, span: Span) -> bool:
        return any(one in self.shocks for one in self.pools.get(span, [span]))


@dataclass(frozen=True, kw_only=True)
class ProjectedTables(TablesThroughTime):
    """`by_span` is projected. `bounds` are the limits of e0, at `confidence` per cent."""

    bounds: Mapping[Span, Mapping[Sex, tuple[float, float]]] = field(default_factory=dict)
    confidence: float | None = None


@dataclass(frozen=True, kw_only=True)
class TableOfSpan(LifeTables):
    """The tables of one year or period of a series. They rest on the spans of their `pool`."""

    span: Span
    pool: Sequence[Span]
    is_projected: bool
    is_shock: bool


@dataclass(frozen=True)
class Registration:
    """One sex's deaths, as counted, and the person-years behind them.

    `margin` is half the interval of e0, and `uncorrected_e0` what a complete register would give.
    With `infants`, age 0 rests on births and not on its exposure.
    """

    ages: Ints
    deaths: Floats
    exposure: Floats
    completeness: float
    margin: float
    uncorrected_e0: float | None
    infants: InfantCounts | None = None

    @property
    def is_corrected(self) -> bool:
        return self.completeness != 1 or bool(self.infants and self.infants.is_corrected)


@dataclass(frozen=True, kw_only=True)
class FromRegister:
    """`deaths` names their table."""

    deaths: str
    registration: Mapping[Sex, Registration]


@dataclass(frozen=True)
class Borrowing:
    """The deaths `expected` at a region's rates, and the share of the level that is the area's.

    `scatter` is the standard deviation of e0 from one draw of the deaths to another.
    """

    expected: float
    own_weight: float
    standard_e0: float
    scatter: float


@dataclass(frozen=True, kw_only=True)
class FromRegion(FromRegister):
    """Tables smoothed by the pattern of the tables `region`. With none, by the area's own."""

    region: Collection[str]
    borrowing: Mapping[Sex, Borrowing]


@dataclass(frozen=True, kw_only=True)
class MadePopulation:
    """Stands for a table of population in any option. `census` names the table behind it.

    `raised` has that census and any that gave its growth, each with the factor by which its ages
    from 5 were corrected. One that `is_smoothed` has lost the census's own heaping.
    """

    population: Population
    date: float | None
    census: str
    raised: Mapping[str, Mapping[Sex, float]]
    is_smoothed: bool = False


@dataclass(frozen=True, kw_only=True)
class Contrast:
    """Names life tables that the study holds to be of different times or places."""

    apart: Collection[str]


@dataclass(frozen=True, kw_only=True)
class DataQuality:
    """A judgement of the data themselves, which the introducción repeats."""


@dataclass(frozen=True, kw_only=True)
class SexRelation:
    sex_slope: float


@dataclass(frozen=True, kw_only=True)
class ChildSurvival:
    """Survival to age 2 to carry forward, and as it was before any smoothing."""

    l2: Mapping[Sex, float]
    unsmoothed_l2: Mapping[Sex, float]


@dataclass(frozen=True)
class AdultPoints:
    """l(x) or, given a `base` age, l(x) / l(base). `kept` marks the points to fit."""

    ages: Ints
    values: Floats
    kept: Mask
    base: float | None


@dataclass(frozen=True, kw_only=True)
class AdultSurvival:
    adults: Mapping[Sex, AdultPoints]


@dataclass(frozen=True, kw_only=True)
class SpouseAges:
    """Mean ages at marriage, whose difference stands for that between fathers and mothers."""

    marriage_age: Mapping[Sex, float]


@dataclass(frozen=True, kw_only=True)
class FirstMarriage(SpouseAges):
    """`marriage_age` is the singulate mean age, and `empm` the population's own mean age."""

    empm: Mapping[Sex, float]


@dataclass(frozen=True, kw_only=True)
class ParentAges:
    parent_age: Mapping[Sex, float]


@dataclass(frozen=True, kw_only=True)
class InfantSeparation:
    infant_separation: float


@dataclass(frozen=True, kw_only=True)
class AdultLevel:
    """The model level that stands for mortality past childhood, and the median of its evidence."""

    family: FamilyName
    adult_level: Mapping[Sex, float]
    median_level: Mapping[Sex, float]


@dataclass(frozen=True, kw_only=True)
class DeathPattern:
    """nqx for 0, 1-4, 5-9 ... 80-84, with NaN at the ages that it lacks."""

    nqx: Mapping[Sex, Floats]


@dataclass(frozen=True, kw_only=True)
class Completeness:
    """What divides the rates made with the mean population of the period, or with one census."""

    completeness: Mapping[Sex, float]
    by_census: Mapping[str, Mapping[Sex, float]]


def survival_of(tables: Mapping[Sex, LifeTable]) -> dict[Sex, Survival]:
    """Of a complete table, keep the ages that standards have: 1 to 5, and then every fifth."""
    curves = {}
    for sex, table in tables.items():
        curve = Survival(table.ages[1:], table.lx[1:] / table.radix)
        usual = (curve.ages < 5) | (curve.ages % 5 == 0)
        curves[sex] = curve.where(usual) if table.is_complete else curve
    return curves


def has_two_sexes(sexes: Collection[Sex]) -> bool:
    return all(sex in sexes for sex in TWO_SEXES)


def working_sexes(available: Collection[Sex]) -> list[Sex]:
    """Return the sexes to estimate apart. Given each sex, their total follows from them."""
    if has_two_sexes(available):
        return list(TWO_SEXES)
    return [sex for sex in SEXES if sex in available]
