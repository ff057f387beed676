"""The completeness by which registered deaths are corrected: given, or estimated and capped."""

from typing import Annotated

from pydantic import Field

from reporter.demography.types import SEXES, Sex
from reporter.engine.inputs import takes
from reporter.engine.kinds import Completeness
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.methods.steps.options import either
from reporter.study.options import BySex, option


class CorrectionOptions(Options):
    completeness: BySex[
        Annotated[
            Annotated[str, takes(Completeness)] | Annotated[float, Field(gt=0, le=2)],
            either(_("Name an estimate of completeness, or write a proportion like 0.85.")),
        ]
    ] = option(_("Share of the deaths that is registered, or its estimate"), 1.0)
    max_completeness: Annotated[float, Field(gt=0, le=2)] | None = option(
        _("Highest value at which an estimated completeness is taken (none)"), None
    )
    correct_from: Annotated[int, Field(ge=0, le=60, multiple_of=5)] = option(
        _("Age from which the deaths are corrected"), 5
    )


def completeness_of(options: CorrectionOptions, run: Run, sex: Sex, census: str | None) -> float:
    """Record and return what divides the rates made with a `census`, or with the mean of two."""
    given, cap = options.completeness.or_default(sex, 1.0), options.max_completeness
    if cap and not any(isinstance(options.completeness.get(x), str) for x in SEXES):
        raise run.error(
            _("only an estimated completeness can be capped."),
            _("Name its estimate in completeness, or remove this key."),
            "max_completeness",
        )
    if isinstance(given, str):
        found = run.result(given, Completeness)
        own = found.by_census.get(census or "") or found.completeness
        given = run.of_sex(own, sex, given, "completeness")
        if cap and given > cap:
            run.record(sex, uncapped_completeness=given)
            given = cap
    run.record(sex, completeness=given)
    return given
