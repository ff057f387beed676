"""The values, by sex, with which a system of model tables is entered."""

from collections.abc import Mapping

from reporter.demography.types import SEXES, TWO_SEXES, Sex
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.errors import SEX_NAMES
from reporter.messages import _
from reporter.study.options import BySex

Entries = Mapping[str, float]


def entries_of(options: Options, run: Run, *names: str) -> dict[Sex, Entries]:
    """Return those of some options that are given, for each sex named or else for the two."""
    offered: dict[str, BySex[float]] = {name: getattr(options, name) for name in names}
    given = {name: x for name, x in offered.items() if x.sexes or x.every is not None}
    sexes = [sex for sex in SEXES if any(sex in x.sexes for x in given.values())] or TWO_SEXES
    if "both" in sexes and len(sexes) > 1:
        raise run.error(
            _("there are values for both sexes together, and for one apart."),
            _("Remove both: the table of both sexes follows from the other two."),
            next(name for name, x in given.items() if "both" in x.sexes),
        )
    entries: dict[Sex, dict[str, float]] = {sex: {} for sex in sexes}
    for sex, own in entries.items():
        for name, values in given.items():
            if (value := values.get(sex)) is None:
                cause = _("it has no value for {sex}.", sex=SEX_NAMES[sex])
                raise run.error(cause, _("Give each sex the same entries."), name)
            own[name] = value
    return dict(entries)
