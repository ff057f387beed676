"""What changed between two editions, each a PDF or a study."""

import difflib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from reporter.archive.manifest import RESULTS, Manifest
from reporter.archive.opening import open_pdf
from reporter.archive.packing import pack
from reporter.archive.program import release_of
from reporter.constants import shipped_constants
from reporter.engine.plan import inherit, make_plan
from reporter.engine.runner import run_plan
from reporter.errors import InputError, Place
from reporter.messages import _
from reporter.methods.registry import METHODS
from reporter.series.recomputing import recompute
from reporter.study.decoding import DataFile, decode
from reporter.study.files import STUDY_FILE, read_study
from reporter.study.folder import normal_path
from reporter.study.schema import MOST_ESTIMATES
from reporter.study.source import Source
from reporter.study.validation import as_toml
from reporter.verification.replay import choices
from reporter.verification.results import Figures, Moved, moved, read_results, under_old_keys

Origin = Literal["study", "default", "data"]

# Finding the changed lines of a longer file takes too long.
_MOST_LINES = 5000


@dataclass(frozen=True)
class Edition:
    """`written` is the study file as it was written, and `inputs` the files that it names."""

    manifest: Manifest
    written: Mapping[str, Any]
    inputs: Mapping[str, bytes]
    figures: Figures


@dataclass(frozen=True)
class Change:
    """A side is None where the edition lacks the thing. `lines` are those removed and added.

    `origin` says whether the study set an option in either edition, or else what did.
    """

    name: str
    before: str | None
    after: str | None
    lines: tuple[str, ...] = ()
    origin: Origin = "study"


@dataclass(frozen=True)
class Comparison:
    inputs: list[Change]
    options: list[Change]
    figures: list[Moved]
    compared: int


def compare(first: Path, second: Path) -> Comparison:
    archived = {x: _archived(x) for x in (first, second) if x.suffix.lower() == ".pdf"}
    as_series = any(edition.manifest.is_volume for edition in archived.values())
    a, b = (archived.get(path) or _computed(path, as_series) for path in (first, second))
    later = under_old_keys(a.figures, b.figures)
    return Comparison(
        list(_inputs(a, b)),
        list(_options(a, b)),
        [x for x in moved(a.figures, later) if not (_predates(a, b, x) or _predates(b, a, x))],
        len({**a.figures, **later}),
    )


def _predates(one: Edition, other: Edition, figure: Moved) -> bool:
    """Say whether a quantity is missing from one edition only because its version had none such."""
    name, quantity = figure.key[0], figure.key[3]
    own, others = one.manifest.estimates.get(name), other.manifest.estimates.get(name)
    same_method = own and others and own.method == others.method
    is_older = release_of(one.manifest.versions) < release_of(other.manifest.versions)
    return bool(own and same_method and is_older and quantity not in own.quantities)


def _computed(path: Path, as_series: bool) -> Edition:
    study, constants = read_study(path), shipped_constants()
    if as_series := as_series and study.entries.series is not None:
        outcome = recompute(study, constants).outcome
    else:
        outcome = run_plan(make_plan(study, METHODS, constants))
    inputs = {normal_path(x, Place(STUDY_FILE)): y.content for x, y in study.files.items()}
    figures = read_results(outcome.csv().encode())
    return Edition(pack(outcome, as_series).manifest, study.source.parse(), inputs, figures)


def _archived(path: Path) -> Edition:
    opened = open_pdf(path)
    opened.require_intact()
    try:
        figures = read_results(opened.files("results")[RESULTS])
    except ValueError:
        cause = _("its results.csv cannot be read.")
        raise InputError(Place(opened.name), cause, _("Do not trust this file.")) from None
    file = DataFile(opened.name, opened.files("study")[STUDY_FILE])
    written = Source(opened.name, decode(file)[0]).parse()
    edition = Edition(opened.manifest, written, opened.files("input"), figures)
    if not _is_a_study(edition):
        cause = _("its study file is not one that builds.")
        raise InputError(Place(opened.name), cause, _("Do not trust this file."))
    return edition


def _is_a_study(edition: Edition) -> bool:
    """Ask only for the shape of its sections, since another version may have other keys."""
    try:
        fits = 0 < len(edition.written.get("estimate", ())) <= MOST_ESTIMATES
        return fits and bool([*_written(edition), *_resolved(edition)])
    except (AttributeError, TypeError, ValueError):
        return False


def _changes(before: Mapping[str, str], after: Mapping[str, str]) -> list[Change]:
    pairs = ((name, before.get(name), after.get(name)) for name in {**before, **after})
    return [Change(name, old, new) for name, old, new in pairs if old != new]


def _inputs(a: Edition, b: Edition) -> Iterator[Change]:
    def checksums(role: str) -> list[dict[str, str]]:
        return [{x.path: x.sha256 for x in one.manifest.files if x.role == role} for one in (a, b)]

    for change in _changes(*checksums("input")):
        before, after = _lines(a, change.name), _lines(b, change.name)
        lines = (
            list(difflib.unified_diff(before, after, n=0, lineterm="")) if before and after else []
        )
        shown = tuple(line for line in lines[2:] if not line.startswith("@@"))
        yield Change(change.name, change.before, change.after, shown)
    for change in _changes(*checksums("constant")):
        # Which ones are used follows from the options, and a bibliography moves no figure.
        if change.before and change.after and change.name.endswith(".csv"):
            yield Change(f"standards/{change.name}", change.before, change.after)


def _lines(edition: Edition, path: str) -> list[str]:
    with suppress(InputError):
        lines = decode(DataFile(path, edition.inputs.get(path, b"")))[0].splitlines()
        return lines if len(lines) <= _MOST_LINES else []
    return []


def _options(a: Edition, b: Edition) -> Iterator[Change]:
    before, after = dict(_resolved(a)), dict(_resolved(b))
    written = {key for edition in (a, b) for key, _value in _written(edition)}
    tables = [{key.rpartition(".")[0] for key in side} for side in (before, after)]
    for key in {**before, **after}:
        old, new = (_text(side.get(key)) for side in (before, after))
        # An option that one version did not have yet is no change, unless the study sets it.
        is_new = (key in before) != (key in after) and all(
            key.rpartition(".")[0] in x for x in tables
        )
        if old != new and (key in written or not is_new):
            is_default = key not in written and key in before and key in after
            yield Change(key, old, new, origin="default" if is_default else "study")
    for name, recipe in a.manifest.estimates.items():
        other = b.manifest.estimates.get(name)
        settled = choices(other.settled) if other else {}
        for option, value in choices(recipe.settled).items():
            key = f"estimate.{name}.{option}"
            is_open = before.get(key) is None and after.get(key) is None
            if is_open and settled.get(option, value) != value:
                yield Change(key, _text(value), _text(settled[option]), origin="data")


def _resolved(edition: Edition) -> Iterator[tuple[str, Any]]:
    estimates = {name: recipe.options for name, recipe in edition.manifest.estimates.items()}
    return _keys({**edition.manifest.study, "estimate": estimates}, edition.manifest.is_volume)


def _written(edition: Edition) -> Iterator[tuple[str, Any]]:
    own = edition.written.get("estimate", {})
    estimates = {name: inherit(own, name) for name in own}
    return _keys({**edition.written, "estimate": estimates}, edition.manifest.is_volume)


def _keys(study: Mapping[str, Any], is_volume: bool) -> Iterator[tuple[str, Any]]:
    """Yield each key of each table of a study, as its file would name it."""
    tables = {
        name: study.get(name) or {} for name in ("report", "series" if is_volume else "audit")
    }
    for section in ("data", "text", "bibliography", "review", "estimate"):
        tables |= {f"{section}.{name}": own for name, own in study.get(section, {}).items()}
    tables |= {f"chapter[{n}]": own for n, own in enumerate(study.get("chapter", ()), start=1)}
    for table, own in tables.items():
        yield from ((f"{table}.{key}", value) for key, value in own.items() if key != "like")


def _text(value: Any) -> str | None:
    def given(item: Any) -> Any:
        if isinstance(item, dict):
            return {key: given(x) for key, x in sorted(item.items()) if x not in (None, [], {})}
        return list(map(given, item)) if isinstance(item, list) else item

    return None if value in (None, [], {}) else as_toml(given(value))
