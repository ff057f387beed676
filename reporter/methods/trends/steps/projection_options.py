"""The options of `mortality-projection`, which its steps share."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables
from reporter.engine.method import Options
from reporter.messages import Message, _
from reporter.methods.steps.option_rules import not_used_with
from reporter.methods.trends.steps.trend import Trend
from reporter.methods.trends.steps.years import Period, Year, Years
from reporter.study.options import BySex, OptionError, option
from reporter.study.tables.assumptions import Gains, YearlyExpectancy

LOWEST_E0 = 30.0

_Limit = Annotated[float, Field(ge=0, le=120)]
# The options that are used only with one value of another.
_ONLY_WITH = (
    ("intervals", "simulated", ("draws", "seed")),
    ("path", "gains", ("gains",)),
    ("path", "given", ("e0",)),
    ("path", "logistic", ("e0_lower", "e0_upper")),
    ("model", "e0-path", ("path", "gains", "e0", "e0_lower", "e0_upper")),
    ("model", "lee-carter", ("adjust", "jump_off", "coherent", "confidence")),
    ("model", "lee-carter", ("intervals", "draws", "seed")),
)


class ProjectionOptions(Options):
    to: Year = option(_("Last year projected, at most 100 years ahead"))
    trend: Annotated[str, takes(Trend)] | None = option(_("Trend that is projected"), None)
    life_table: Annotated[str, takes(LifeTables)] | None = option(
        _("Table from which a path of e0 sets out, in place of a trend"), None
    )
    period: Period | None = option(_("Its years, like {{ from = 1961, to = 1971 }}"), None)
    model: Literal["lee-carter", "e0-path"] = option(
        _("Lee and Carter's model, or a path of e0"), "lee-carter"
    )
    step: Literal[1, 5] = option(_("Years of each projected table"), 1)
    fit_years: Years | None = option(_("Years of the trend that are used (all)"), None)
    exclude: Years | None = option(_("Years that are left out (those of the shock)"), None)
    backtest_from: Year | None = option(
        _("Year from which the trend is projected again, to test the model"), None
    )
    adjust: Literal["e0", "deaths", "none"] = option(
        _("What the index of each year must reproduce"), "e0"
    )
    jump_off: Literal["observed", "fitted"] = option(
        _("Rates from which the projection sets out"), "observed"
    )
    coherent: bool = option(_("One index and one pattern of change for the two sexes"), False)
    confidence: Annotated[float, Field(ge=50, le=99.9)] = option(_("Confidence, per cent"), 95.0)
    intervals: Literal["analytic", "simulated"] = option(
        _("Intervals by formula, or from simulated paths"), "analytic"
    )
    draws: Annotated[int, Field(ge=100, le=20_000)] = option(_("Number of draws"), 1000)
    seed: Annotated[int, Field(ge=0, lt=2**32)] = option(_("Seed of the random numbers"), 1)
    path: Literal["gains", "given", "logistic"] = option(_("How the future e0 is found"), "gains")
    gains: Annotated[str, takes(Gains)] | None = option(
        _("Gain of e0 in five years, by its level (this program's fit for Latin America)"), None
    )
    e0: Annotated[str, takes(YearlyExpectancy)] | None = option(
        _("Life expectancy at birth of later years or periods"), None
    )
    e0_lower: BySex[_Limit] = option(_("Floor of the logistic curve"), LOWEST_E0)
    e0_upper: BySex[_Limit] = option(_("Ceiling of the logistic curve"), None)
    print_years: Years | None = option(_("Years whose whole tables are printed (the last)"), None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if bool(self.trend) == bool(self.life_table):
            raise OptionError(
                _("a projection sets out from a trend or from one life table."),
                _("Give one of the keys trend and life_table, and only one."),
                *["life_table"] * bool(self.trend),
            )
        if self.life_table and self.model == "lee-carter":
            raise OptionError(
                _("Lee and Carter's model needs the rates of several years."),
                _('Use model = "e0-path", or a trend made from deaths or rates.'),
                "life_table",
            )
        return self

    @property
    def follows_given_e0(self) -> bool:
        return self.model == "e0-path" and self.path == "given"

    def without_effect(self) -> dict[str, Message]:

        unused: dict[str, Message] = {}
        for choice, wanted, names in _ONLY_WITH:
            if (value := getattr(self, choice)) != wanted:
                unused |= dict.fromkeys(names, not_used_with(choice, value))
        if self.trend:
            return unused | {"period": _("it is used only with life_table.")}
        names = ("fit_years", "exclude", "backtest_from")
        return unused | dict.fromkeys(names, _("it is used only with a trend."))
