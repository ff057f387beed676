"""What changed between two editions, each a PDF or a study."""

import difflib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from reporter.archive.manifest import RESULTS, Manifest
from reporter.archive.opening import open_pdf
from reporter.archive.packing import pack
from reporter.checks.figures import FigureKey, Moved, moved, read_results
from reporter.constants import shipped_constants
from reporter.errors import InputError
from reporter.methods.plan import make_plan, make_step
from reporter.methods.registry import METHODS
from reporter.methods.runner import run_plan
from reporter.study.decoding import DataFile, decode
from reporter.study.files import StudyFiles, read_study
from reporter.study.folder import normal_path
from reporter.study.options import Model
from reporter.study.validation import as_toml

# Finding the changed lines of a longer file takes too long.
_MOST_LINES = 5000


@dataclass(frozen=True)
class Edition:
    study: StudyFiles
    manifest: Manifest
    figures: Mapping[FigureKey, float]


@dataclass(frozen=True)
class Change:
    """A side is None where the edition lacks the thing. `lines` are those removed and added."""

    name: str
    before: str | None
    after: str | None
    lines: tuple[str, ...] = ()


@dataclass(frozen=True)
class Comparison:
    inputs: list[Change]
    options: list[Change]
    figures: list[Moved]
    compared: int


def compare(first: Path, second: Path) -> Comparison:
    a, b = _edition(first), _edition(second)
    return Comparison(
        list(_inputs(a, b)),
        _changes(dict(_options(a.study)), dict(_options(b.study))),
        moved(a.figures, b.figures),
        len({**a.figures, **b.figures}),
    )


def _edition(path: Path) -> Edition:
    if path.suffix.lower() == ".pdf":
        opened = open_pdf(path)
        opened.require_intact()
        figures = read_results(opened.name, opened.files("results")[RESULTS])
        return Edition(opened.study(), opened.manifest, figures)
    outcome = run_plan(make_plan(read_study(path), METHODS, shipped_constants()))
    figures = read_results(str(path), outcome.csv().encode())
    return Edition(outcome.plan.study, pack(outcome).manifest, figures)


def _changes(before: Mapping[str, str], after: Mapping[str, str]) -> list[Change]:
    pairs = ((name, before.get(name), after.get(name)) for name in {**before, **after})
    return [Change(name, old, new) for name, old, new in pairs if old != new]


def _inputs(a: Edition, b: Edition) -> Iterator[Change]:
    def checksums(role: str) -> list[dict[str, str]]:
        return [{x.path: x.sha256 for x in one.manifest.files if x.role == role} for one in (a, b)]

    for change in _changes(*checksums("input")):
        before, after = _lines(a.study, change.name), _lines(b.study, change.name)
        lines = (
            list(difflib.unified_diff(before, after, n=0, lineterm="")) if before and after else []
        )
        shown = tuple(line for line in lines[2:] if not line.startswith("@@"))
        yield Change(change.name, change.before, change.after, shown)
    for change in _changes(*checksums("constant")):
        if change.before and change.after:  # Which ones are used follows from the options.
            yield Change(f"standards/{change.name}", change.before, change.after)


def _lines(study: StudyFiles, path: str) -> list[str]:
    files = {normal_path(written, study.source.place()): x for written, x in study.files.items()}
    with suppress(InputError):
        lines = decode(files.get(path, DataFile("", b"")))[0].splitlines()
        return lines if len(lines) <= _MOST_LINES else []
    return []


def _options(study: StudyFiles) -> Iterator[tuple[str, str]]:
    """Yield every key with its value, defaults included."""

    def fields(prefix: str, model: Model) -> Iterator[tuple[str, str]]:
        for name, value in model:
            if (
                name != "like"
                and value is not None
                and (text := as_toml(value)) not in ("{  }", "[]")
            ):
                yield f"{prefix}.{name}", text

    entries = study.entries
    yield from fields("report", entries.report)
    for section in ("data", "text", "bibliography"):
        for name, entry in getattr(entries, section).items():
            yield from fields(f"{section}.{name}", entry)
    for name in entries.estimate:
        yield from fields(f"estimate.{name}", make_step(study, name, METHODS).options)
    for number, chapter in enumerate(entries.chapter, start=1):
        yield from fields(f"chapter[{number}]", chapter)
    if entries.audit:
        yield from fields("audit", entries.audit)
