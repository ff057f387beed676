"""The separation factor of infant deaths, from deaths by days, weeks and months of age."""

import statistics
from typing import Annotated

import numpy as np

from reporter.demography import mean_ages
from reporter.engine.inputs import takes
from reporter.engine.kinds import InfantSeparation
from reporter.engine.method import Method, Options
from reporter.engine.run import Run
from reporter.messages import _
from reporter.study.options import option
from reporter.study.tables.events import UNIT_YEARS, InfantDeaths


class SeparationOptions(Options):
    deaths: Annotated[str, takes(InfantDeaths)] = option(_("Infant deaths, by age"))


def estimate(options: SeparationOptions, run: Run) -> InfantSeparation:
    table = run.table(options.deaths, InfantDeaths)
    units = np.array([UNIT_YEARS[unit] for unit in table.units])
    if table.widths.max() > 1:
        run.warn(
            _(
                "Some groups span several days, weeks or months. Their deaths were put at the"
                " middle, so the separation factor is probably too high."
            )
        )
    yearly = []
    for year, deaths in table.counts.items():
        yearly.append(mean_ages.infant_separation(table.completed, table.widths, units, deaths))
        run.record("both", None, year, deaths=deaths.sum(), infant_separation=yearly[-1])
    factor = statistics.fmean(yearly)
    if not 0.05 <= factor <= 0.5:
        run.warn(_("The separation factor, {f:.3f}, lies outside 0.05 to 0.5.", f=factor))
    run.record("both", infant_separation=factor)
    return InfantSeparation(infant_separation=factor)


METHOD = Method(
    "infant-separation",
    _("The mean age at death of infants, which is the separation factor of the first year."),
    (),
    SeparationOptions,
    InfantSeparation,
    estimate,
)
