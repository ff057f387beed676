"""Run every area that is not up to date, and write the listings and the volume."""

import gc
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from reporter.document.volume.model import Volume
from reporter.errors import InputError, ReporterError, UnforeseenError
from reporter.messages import Message, _
from reporter.publish.identity import identity_assets
from reporter.publish.libraries import load_weasyprint
from reporter.publish.output import write_together
from reporter.publish.volume import plain_workbook, print_volume
from reporter.review.checks.data_slips import years_not_given
from reporter.review.subject import Subject
from reporter.series import listings
from reporter.series.gathering import failure, gather
from reporter.series.mapping import match_map
from reporter.series.names import file_names
from reporter.series.splitting import Splitter
from reporter.series.store import Store
from reporter.series.summary import Summary
from reporter.series.tasks import AreaTask, run_area
from reporter.spare_core import SpareCore
from reporter.study.files import StudyFiles
from reporter.study.reading.wording import quoted
from reporter.workers import Opener, run_all

SERIES, VOLUME = "series.csv", "volumen.pdf"
AREAS, WORKBOOK, PROBLEMS = "areas.csv", "areas.xlsx", "problems.csv"
# With more, it is memory that is short: garbage is collected, and no second process is forked.
_MANY_AREAS = 2000


@dataclass(frozen=True)
class Ended:
    """`summaries` are by area, in the order of the tables. `notes` concern the whole series.

    `kept` are the folders of areas with no result that hold files which we did not write.
    """

    summaries: dict[str, Summary]
    up_to_date: int
    files: list[Path]
    notes: list[Message]
    kept: list[Path]


class Series:
    def __init__(self, study: StudyFiles, folder: Path, reports: bool) -> None:
        load_weasyprint()  # Fail before the long work, not after it.
        identity_assets(study)
        self._study = study
        self._folder = folder
        self._reports = reports
        self._splitter = Splitter(study)
        self._map = match_map(study, self._splitter.roster)
        self._told = [*self._splitter.roster.notes, *(self._map.notes() if self._map else ())]
        self.areas = self._splitter.areas
        self.shared_tables = self._splitter.shared
        self._names = file_names(self.areas)

    def run(self, open_pool: Opener, advance: Callable[[], None]) -> Ended:
        """It can be called only once, since it lets go of the tables."""
        store = Store(self._folder, self._reports)
        store.sweep()
        found: dict[str, Summary] = {}
        recalled: list[str] = []
        for task, result in run_all(
            run_area, self._tasks(store, found, recalled, advance), open_pool
        ):
            files, summary = (
                ({}, Summary(error=result)) if isinstance(result, ReporterError) else result
            )
            if summary.error is None:
                store.keep(task, files, summary)
            elif isinstance(summary.error, UnforeseenError):
                summary = failure(summary.error)
            else:
                summary = failure(self._splitter.relocated(summary.error, task.area))
            found[task.area] = summary
            advance()
        summaries = {area: found[area] for area in self.areas}
        volume = gather(self._splitter, summaries, self._map)
        del self._splitter  # The tables can be large, and the volume needs the memory.
        if len(self.areas) > _MANY_AREAS:
            gc.collect()
        sound = {area: self._names[area] for area, x in summaries.items() if x.error is None}
        kept = store.remove_all_but(set(sound.values()))
        self._publish(volume, partial(self._write_listings, volume, store, sound))
        written = [self._folder / name for name in (SERIES, AREAS, WORKBOOK, PROBLEMS, VOLUME)]
        return Ended(summaries, len(recalled), written, self._notes(volume), kept)

    def _tasks(
        self,
        store: Store,
        found: dict[str, Summary],
        recalled: list[str],
        advance: Callable[[], None],
    ) -> Iterator[AreaTask]:
        """Yield the areas to run, and settle those that are up to date or have bad rows."""
        for area, name in self._names.items():
            try:
                files = self._splitter.study_of(area, self._reports)
            except InputError as error:
                found[area] = failure(error)
            else:
                # A report must come from its own files, by which it will be verified.
                tables = {} if self._reports else self._splitter.take_tables(area)
                task = AreaTask(area, name, files, self._reports, tables=tables)
                if (summary := store.recall(task)) is None:
                    yield task
                    continue
                found[area] = summary
                recalled.append(area)
            advance()
            if not gc.isenabled():
                gc.collect(0)

    def _publish(self, volume: Volume, write_listings: Callable[[], None]) -> None:
        """Another core writes the listings, which stand even if the volume cannot be printed."""
        with closing(SpareCore(wanted=len(volume.areas) <= _MANY_AREAS)) as core:
            wait_for_listings = core.start(write_listings)
            try:
                printed = print_volume(volume, lambda step: None, core)
            except Exception:
                wait_for_listings()
                raise
            wait_for_listings()
        write_together(self._folder, {VOLUME: printed})

    def _write_listings(self, volume: Volume, store: Store, sound: dict[str, str]) -> None:
        write_together(self._folder, {SERIES: store.gathered(sound.items())})
        sheet = listings.areas_sheet(volume)
        files = {
            AREAS: listings.as_csv(sheet.heads, sheet.rows),
            WORKBOOK: plain_workbook(sheet, self._study.entries.report),
            PROBLEMS: listings.problems_csv(volume),
        }
        write_together(self._folder, files)

    def _notes(self, volume: Volume) -> list[Message]:
        sample = volume.sample
        subjects = [Subject(sample, x) for x in sample.estimates.values()] if sample else []
        undated = {x.text(): x for x in map(years_not_given, subjects) if x}
        return [*undated.values(), *unsummed(volume), *self._told]


def unsummed(volume: Volume) -> list[Message]:
    """Tell of the sums that fail, unless an area fails in the same way, which is told already."""
    told = {y.kind for x in volume.areas for y in x.problems if y.severity == "error"}
    names = [
        x.name
        for x in volume.sums
        for y in x.problems
        if y.severity == "error" and y.kind not in told
    ]
    message = _("Sums of areas that have no table: {names}. See problems.csv.", names=quoted(names))
    return [message] if names else []
