"""The outputs of a series, and the record of which areas are up to date."""

import csv
import hashlib
import io
import json
import re
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from reporter.archive.manifest import RESULTS, sha256
from reporter.archive.program import source_digest
from reporter.engine.runner import RESULT_COLUMNS
from reporter.publish.output import STAGING, unwritable, write_scratch, write_together
from reporter.series.listings import as_text
from reporter.series.summary import Summary
from reporter.series.tasks import AreaTask

_RECORDS, _REPORTS = ".series", "areas"


def fingerprint(task: AreaTask) -> str:
    """Digest all that an area's outputs depend on."""
    files = {path: sha256(content) for path, content in task.files.items()}
    described = [files, task.versions, task.reports, source_digest()]
    return hashlib.sha256(json.dumps(described, sort_keys=True).encode()).hexdigest()


class Store:
    def __init__(self, folder: Path, reports: bool) -> None:
        self._folder = folder
        self._reports = reports

    def sweep(self) -> None:
        """Remove what a run that was killed left half written."""
        for depth in ("", "*/", "*/*/"):
            for leftover in self._folder.glob(f"{depth}{STAGING}*"):
                with suppress(OSError):
                    shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()

    def recall(self, task: AreaTask) -> Summary | None:
        """Return an area's summary if its inputs are the same and its outputs are whole."""
        try:
            record = json.loads((self._folder / _RECORDS / f"{task.name}.json").read_bytes())
            sums = {x: sha256((self._home(task.name) / x).read_bytes()) for x in record["files"]}
            if record["fingerprint"] == fingerprint(task) and sums == record["files"]:
                return Summary.from_record(record["summary"])
        except (OSError, ValueError, LookupError, TypeError):
            pass
        return None

    def keep(self, task: AreaTask, files: Mapping[str, bytes], summary: Summary) -> None:
        # The record goes last, so that it never speaks of files that are not there.
        if self._reports:
            write_together(self._home(task.name), files)
        else:
            write_scratch(self._home(task.name) / RESULTS, files[RESULTS])
        record = {
            "fingerprint": fingerprint(task),
            "files": {name: sha256(content) for name, content in files.items()},
            "summary": vars(summary),
            # Reports of an earlier run stay, and are still ours to remove.
            "earlier": [] if self._reports else self._written(task.name),
        }
        write_scratch(self._folder / _RECORDS / f"{task.name}.json", json.dumps(record).encode())

    def remove_all_but(self, names: Collection[str]) -> list[Path]:
        """Remove the files written for other areas. Return the folders that hold something else."""
        left: list[Path] = []
        for record in sorted((self._folder / _RECORDS).glob("*.json")):
            if (name := record.stem) in names or not re.fullmatch(r"[\w-]+", name):
                continue
            home = self._folder / _REPORTS / name
            try:
                for file, _digest in self._written(name):
                    (home / file).unlink()
                with suppress(OSError):
                    home.rmdir()
                shutil.rmtree(self._folder / _RECORDS / name, ignore_errors=True)
                record.unlink()
            except OSError as error:
                raise unwritable(self._folder, error) from error
            left += filter(Path.is_dir, [home])
        return left

    def _written(self, name: str) -> list[tuple[str, str]]:
        """Return the files of an area's folder that are still as we wrote them, with digests."""
        try:
            files = sorted(x for x in (self._folder / _REPORTS / name).iterdir() if x.is_file())
            record = json.loads((self._folder / _RECORDS / f"{name}.json").read_bytes())
            ours = {*record["files"].items(), *map(tuple, record.get("earlier", ()))}
            named = (x for x in files if x.name in dict(ours))
            return [x for x in ((x.name, sha256(x.read_bytes())) for x in named) if x in ours]
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            return []

    def gathered(self, areas: Iterable[tuple[str, str]]) -> Iterator[bytes]:
        """Yield series.csv in pieces, given each area's key and the name of its folder."""
        yield ",".join(("area", *RESULT_COLUMNS)).encode() + b"\n"
        for area, name in areas:
            cell = io.StringIO()
            csv.writer(cell, lineterminator=",").writerow([as_text(area)])
            rows = (self._home(name) / RESULTS).read_bytes().splitlines(keepends=True)[1:]
            yield cell.getvalue().encode().join([b"", *rows])

    def _home(self, name: str) -> Path:
        return self._folder / (_REPORTS if self._reports else _RECORDS) / name
