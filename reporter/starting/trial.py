"""Run a draft with stand-ins for what the user has yet to say, to learn what its data allow."""

from collections.abc import Mapping, Sequence

import tomli_w

from reporter.constants import shipped_constants
from reporter.engine.plan import make_plan
from reporter.engine.runner import Outcome, run_plan
from reporter.errors import InputError, Place, each_mistake
from reporter.methods.registry import METHODS
from reporter.starting.doubts import trial_values
from reporter.starting.draft import Block, values_of
from reporter.starting.entries import report_block
from reporter.starting.holdings import Holding
from reporter.study.decoding import DataFile
from reporter.study.files import STUDY_FILE, parse_study
from reporter.study.folder import MemoryFolder
from reporter.study.schema import FORMAT, ReadingOptions


class Trial:
    """It reads the tidy tables, since a large file would take seconds for each estimate."""

    def __init__(self, holdings: Mapping[str, Holding], data: Sequence[Block]) -> None:
        self._holdings = holdings
        self._folder = MemoryFolder("", {x: y.tidy or y.file.content for x, y in holdings.items()})
        self._data = {}
        for (name, holding), block in zip(holdings.items(), data, strict=True):
            entry = trial_values(block.keys) | {"file": name}
            if holding.tidy:
                entry = {
                    key: x for key, x in entry.items() if key not in ReadingOptions.model_fields
                }
                entry["unit"] = 1
            self._data[name] = entry

    def run(self, estimates: Sequence[Block], dates: Mapping[str, float]) -> Outcome:
        """Raise the first thing that stops the estimates. `dates` replace some tables' own."""
        redated = {name: self._data[name] | {"date": date} for name, date in dates.items()}
        values = {
            "format": FORMAT,
            "report": values_of(report_block(has_life_table=False).keys),
            "data": self._data | redated,
            "estimate": {x.name.removeprefix("estimate."): values_of(x.keys) for x in estimates},
        }
        try:
            study = parse_study(
                "", DataFile(STUDY_FILE, tomli_w.dumps(values).encode()), self._folder
            )
            return run_plan(make_plan(study, METHODS, shipped_constants()))
        except InputError as errors:
            # The lines of a trial are not those of any file of the user's.
            error = each_mistake(errors)[0]
            holding = self._holdings.get(error.place.file) if error.place else None
            place = Place(holding.file.name) if holding else None
            raise InputError(place, error.cause, error.remedy) from None
