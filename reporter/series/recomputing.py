"""Make a series' volume in this process and in memory, to check or compare it."""

from reporter.constants import Constants
from reporter.document.volume.model import Volume
from reporter.errors import InputError
from reporter.series.gathering import failure, gather
from reporter.series.mapping import match_map
from reporter.series.splitting import Splitter
from reporter.series.summary import Summary
from reporter.series.tasks import estimated
from reporter.study.files import StudyFiles


def recompute(study: StudyFiles, constants: Constants) -> Volume:
    splitter, summaries = Splitter(study, constants), {}
    drawn = match_map(study, splitter.roster)
    for area in splitter.areas:
        try:
            files = splitter.study_of(area, reports=False)
            outcome = estimated(study.name, files, constants, study.source.defaults)
            summaries[area] = Summary.of(outcome)
        except InputError as error:
            summaries[area] = failure(splitter.relocated(error, area))
    return gather(splitter, summaries, drawn)
