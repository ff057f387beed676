"""Make a series' volume in memory, to check or compare it."""

from contextlib import closing
from functools import partial

from reporter.constants import Constants
from reporter.document.volume.model import Volume
from reporter.errors import InputError
from reporter.series.gathering import failure, gather
from reporter.series.mapping import match_map
from reporter.series.splitting import Splitter
from reporter.series.summary import Summary
from reporter.series.tasks import estimated
from reporter.spare_core import SpareCore
from reporter.study.files import StudyFiles

# Fewer areas are done before another process would be of help.
_FEWEST_TO_SHARE = 20


def recompute(study: StudyFiles, constants: Constants) -> Volume:
    splitter = Splitter(study, constants)
    drawn, areas = match_map(study, splitter.roster), list(splitter.areas)

    def summary(area: str) -> Summary:
        try:
            files = splitter.study_of(area, reports=False)
            return Summary.of(estimated(study.name, files, constants, study.source.defaults))
        except InputError as error:
            return failure(splitter.relocated(error, area))

    def summaries(some: list[str]) -> dict[str, Summary]:
        return {area: summary(area) for area in some}

    splitter.read_all()  # Here and in order, since the sums are made on the way.
    with closing(SpareCore(wanted=len(areas) >= _FEWEST_TO_SHARE)) as core:
        others = core.start(partial(summaries, areas[1::2]))
        found = summaries(areas[::2]) | others()
    return gather(splitter, found, drawn)
