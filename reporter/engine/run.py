"""What a method sees while it runs, and what is kept of it afterwards."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from reporter.demography.types import Sex, Survival
from reporter.engine.cautions import Caution
from reporter.engine.figures import Figures
from reporter.engine.kinds import Derivation, LifeTables, MadePopulation, SurvivalPoints
from reporter.engine.method import Method, OptionsT, ResultT
from reporter.engine.plan import Plan, Step
from reporter.engine.standards import Standard
from reporter.errors import SEX_NAMES, InputError, Place
from reporter.messages import Message, _
from reporter.study.options import Ages, BySex
from reporter.study.tables import Survivors, Table

K = TypeVar("K")
T = TypeVar("T", bound=Table)


@dataclass(frozen=True)
class Estimate(Generic[OptionsT, ResultT]):
    """`settled` holds the values taken for options whose default depends on the data.

    `unused` are the options that other choices left without effect.
    """

    name: str
    method: Method[OptionsT, ResultT]
    options: OptionsT
    result: ResultT
    figures: Figures
    cautions: tuple[Caution, ...]
    settled: Mapping[str, object]
    unused: Collection[str]


def table_of(plan: Plan, done: Mapping[str, Estimate[Any, Any]], name: str, kind: type[T]) -> T:
    """Return a table of the study, or the population that an estimate made."""
    if name not in done:
        return plan.table(name, kind)
    population = done[name].result.population
    assert isinstance(population, kind)
    return population


class Run:
    """Hands a method its inputs, and takes its figures, warnings and errors.

    A rerun may need no figures, and a draw `rounds` no level, which would hide its variation.
    """

    def __init__(
        self,
        plan: Plan,
        step: Step,
        done: Mapping[str, Estimate[Any, Any]],
        rounds: bool = True,
        records: bool = True,
    ) -> None:
        self._rounds = rounds
        self.records = records
        self.plan = plan
        self.constants = plan.constants
        self.name = step.name
        self._step = step
        self._done = done
        self._figures = Figures()
        self._cautions: list[Caution] = []
        self._settled: dict[str, object] = {}
        self.unused: set[str] = set()

    def execute(self) -> Estimate[Any, Any]:
        step = self._step
        try:
            with np.errstate(divide="raise", over="raise", invalid="raise"):
                result = step.method.run(step.options, self)
        except ArithmeticError as error:
            # The last line of defence: methods name the causes that they can foresee.
            raise self.error(
                _("these inputs lead to an impossible calculation ({detail}).", detail=str(error)),
                _("Look for an extreme figure among its options and tables."),
            ) from error
        cautions = tuple(self._cautions)
        return Estimate(
            step.name,
            step.method,
            step.options,
            result,
            self._figures,
            cautions,
            self._settled,
            self.unused,
        )

    def aside(self, records: bool = False) -> "Run":
        """Return a run for a side calculation, whose figures and warnings are not kept."""
        return Run(self.plan, self._step, self._done, self._rounds, records)

    def table(self, name: str, kind: type[T]) -> T:
        return table_of(self.plan, self._done, name, kind)

    def date_of(self, name: str) -> float | None:
        """Return the date of a table, or of the estimate that stands for one."""
        if name in self._done:
            return self.result(name, MadePopulation).date
        return self.plan.study.entries.data[name].date

    def census_of(self, name: str) -> str:
        """Return the table behind a population, which may be that table itself."""
        return self.result(name, MadePopulation).census if name in self._done else str(name)

    def result(self, name: str, kind: type[K]) -> K:
        result = self._done[name].result
        assert isinstance(result, kind)
        return result

    def survival(self, name: str) -> Mapping[Sex, Survival]:
        """Return survival points, whether an estimate or a table gives them."""
        if name not in self._done:
            return self.table(name, Survivors).by_sex
        if not (survival := self.result(name, SurvivalPoints).survival):
            raise self.error(
                _('"{name}" does not give what this option takes.', name=name),
                _("See the options and warnings of that estimate."),
            )
        return survival

    def derivations(self, name: str) -> Mapping[Sex, Derivation]:
        return self.result(name, SurvivalPoints).derivations if name in self._done else {}

    def standard(self, name: str) -> Standard:
        if name not in self._done and name not in self.plan.study.entries.data:
            return Standard.published(name, self.constants)
        survival = self.survival(name)
        if any(curve.grouped for curve in survival.values()):
            raise self.error(
                _('"{name}" gives survival by age group, not at exact ages.', name=name),
                _('Smooth it with a "logit-fit" estimate, and name that one.'),
            )
        if name in self._done and isinstance(result := self._done[name].result, LifeTables):
            return Standard.from_life_tables(name, survival, result.tables)
        return Standard.from_survivors(name, survival)

    def of_sex(self, values: Mapping[Sex, K], sex: Sex, name: str, option: str) -> K:
        """Return one sex of the input `name`, which `option` gave."""
        if sex not in values:
            remedy = _("It has {sexes} only.", sexes=[SEX_NAMES[other] for other in values])
            raise self.error(
                _('"{name}" has no figures for {sex}.', name=name, sex=SEX_NAMES[sex]),
                remedy if values else _("See the options and warnings of that estimate."),
                option,
            )
        return values[sex]

    def check_sexes(self, sexes: Collection[Sex], only: str | None = None) -> None:
        """Refuse an option given for a sex that is not estimated, which would go unused."""
        for option, value in self._step.options:
            for sex in value.sexes if isinstance(value, BySex) and only in (None, option) else ():
                if sex not in sexes:
                    raise self.error(
                        _("this estimate is not made for {sex}.", sex=SEX_NAMES[sex]),
                        _("Use the keys {keys}, or one value for all.", keys=list(sexes)),
                        option,
                    )

    def check_ages(
        self, ages: Ages, available: Collection[int], option: str, sex: Sex | None = None
    ) -> None:
        if missing := ages.missing_from(available):
            raise self.error(
                _("the data have no point at age {ages}.", ages=missing),
                _("Their ages are {ages}.", ages=list(available)),
                option,
                sex=sex,
            )

    def record(
        self, sex: Sex, ages: ArrayLike | None = None, variant: str = "", /, **values: ArrayLike
    ) -> None:
        """Add quantities to results.csv: scalars or, given `ages`, one value for each age."""
        if not self.records:
            return
        keys = [None] if ages is None else np.asarray(ages).tolist()
        for quantity, series in values.items():
            numbers = np.asarray(series, dtype=np.float64).ravel().tolist()
            self._figures.add_by_age((variant, sex, quantity), keys, numbers)

    def rounded(self, level: float) -> float:
        return math.floor(level + 0.5) if self._rounds else level

    def warn(
        self,
        message: Message,
        sex: Sex | None = None,
        variant: str = "",
        advice: Message | None = None,
    ) -> None:
        if (caution := Caution(message, sex, variant, advice)) not in self._cautions:
            self._cautions.append(caution)

    def settle(self, option: str, value: K, sex: Sex | None = None) -> K:
        """Note the value that an option took, for the report to print, and return it."""
        if sex is None:
            self._settled[option] = value
        else:
            by_sex = self._settled.setdefault(option, {})
            assert isinstance(by_sex, dict)
            by_sex[sex] = value
        return value

    def value_of(self, option: str) -> object:
        """Return an option as it was settled, or else as the study has it."""
        return self._settled.get(option, getattr(self._step.options, option))

    def place(self, *option: str | int, sex: Sex | None = None) -> Place:
        return self.plan.study.source.place("estimate", self._step.name, *option, sex=sex)

    def error(
        self, cause: Message, remedy: Message, *option: str | int, sex: Sex | None = None
    ) -> InputError:
        return InputError(self.place(*option, sex=sex), cause, remedy)
