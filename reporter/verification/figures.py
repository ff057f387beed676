"""Set the archived figures against those recomputed, and account for each that differs."""

from collections.abc import Iterator
from contextlib import suppress

from reporter.archive import errata
from reporter.archive.manifest import Manifest
from reporter.archive.opening import Opened
from reporter.archive.program import PROGRAM, release_of, source_digest, versions
from reporter.constants import Constants, shipped_constants
from reporter.engine.runner import Outcome
from reporter.engine.years import is_year
from reporter.errors import InputError, LimitError
from reporter.messages import Message, _
from reporter.study.files import StudyFiles
from reporter.verification.replay import Replay, archived_study, as_settled, replay, replay_series
from reporter.verification.results import Figures, Moved, moved, under_old_keys
from reporter.verification.verdict import Finding, Verdict


def check_figures(opened: Opened, archived: Figures, verdict: Verdict) -> Replay | None:
    manifest = opened.manifest
    constants = shipped_constants().overlaid(opened.files("constant"))
    try:
        run = _replay(manifest, archived_study(opened), constants)
    except LimitError:
        raise
    except InputError as error:
        _refusal(manifest, _("the study"), error.cause, verdict)
        return None
    differences = _differences(manifest, archived, run)
    if differences and not _is_ours(manifest) and (study := as_settled(opened, run.outcome)):
        with suppress(InputError):
            again = replay(study, constants)
            if not again.refused and len(_differences(manifest, archived, again)) < len(
                differences
            ):
                run, differences = again, _differences(manifest, archived, again)
    _tell_what_did_not_run(opened, run, verdict)
    checked = {key for key in archived if not _is_skipped(key[0], run)}
    if count := len(checked - {x.key for x in differences}):
        verdict.same.append(
            _("{count:,d} other figures recomputed are equal.", count=count)
            if differences
            else _("The {count:,d} figures recomputed are equal.", count=count)
        )
    _account_for(differences, manifest, run.outcome, verdict)
    _check_constants(opened, run, verdict)
    return run


def _replay(manifest: Manifest, study: StudyFiles, constants: Constants) -> Replay:
    return (replay_series if manifest.is_volume else replay)(study, constants)


def _is_ours(manifest: Manifest) -> bool:
    """Say whether this very code made the report, so that no change of ours can excuse anything."""
    return manifest.source == source_digest()


def _is_skipped(name: str, run: Replay) -> bool:
    # A year of a series leaves the study with the estimate that named it.
    is_known = name in run.outcome.plan.study.entries.estimate or (run.refused and is_year(name))
    return bool(is_known) and name not in run.outcome.estimates


def _differences(manifest: Manifest, archived: Figures, run: Replay) -> list[Moved]:
    before = {key: x for key, x in archived.items() if not _is_skipped(key[0], run)}
    if _is_ours(manifest):
        return moved(before, run.figures)
    with_figures = {key[0] for key in before}

    def is_new(figure: Moved) -> bool:
        name, quantity = figure.key[0], figure.key[3]
        recipe = manifest.estimates.get(name)
        return bool(recipe and name in with_figures and quantity not in recipe.quantities)

    found = moved(before, under_old_keys(before, run.figures))
    return [x for x in found if x.before is not None or not is_new(x)]


def _refusal(manifest: Manifest, what: object, cause: Message, verdict: Verdict) -> None:
    if _is_ours(manifest):
        verdict.alter(_("No report can have come from {what}: {cause}", what=what, cause=cause))
    else:
        verdict.unchecked.append(
            _(
                "This version does not accept {what}, so it could not be recomputed: {cause}",
                what=what,
                cause=cause,
            )
        )


def _tell_what_did_not_run(opened: Opened, run: Replay, verdict: Verdict) -> None:
    plan, withheld = run.outcome.plan, {entry.path for entry in opened.withheld}
    for entry in opened.withheld:
        verdict.unchecked.append(
            _(
                "{path} is confidential, and is not attached. Its fingerprint (SHA-256) is {sum}.",
                path=entry.path,
                sum=entry.sha256[:64],
            )
        )
    for name, cause in run.refused.items():
        _refusal(opened.manifest, _('"{name}"', name=name), cause, verdict)
    skipped = [name for name in plan.steps if name not in run.outcome.estimates]
    after = [name for name in skipped if not plan.lineage(name).isdisjoint(run.refused)]
    if after:
        verdict.unchecked.append(
            _("These estimates rest on that, and were not recomputed: {names}.", names=after)
        )
    if withheld and (names := [name for name in skipped if name not in after]):
        verdict.unchecked.append(_("These estimates need a withheld table: {names}.", names=names))


def _account_for(left: list[Moved], manifest: Manifest, outcome: Outcome, verdict: Verdict) -> None:
    for erratum, names in _errata(manifest, outcome):
        quantities = erratum.quantities
        own = [x for x in left if x.key[0] in names and (x.key[3] in quantities or not quantities)]
        if own:
            verdict.corrected.append(_correction(erratum, own))
            left = _without(left, own)
    if not _is_ours(manifest):
        left = _beyond_this_version(left, manifest, outcome, verdict)
    if missing := [x for x in left if x.before is None]:
        verdict.alter(
            _("Figures missing from results.csv: {count:,d}.", count=len(missing)), missing
        )
    if wrong := _without(left, missing):
        verdict.alter(
            _("Figures that differ when recomputed: {count:,d}.", count=len(wrong)), wrong
        )


def _errata(manifest: Manifest, outcome: Outcome) -> Iterator[tuple[errata.Erratum, set[str]]]:
    """Yield each erratum that the archive predates, with the estimates that it may move."""
    plan = outcome.plan
    for name, estimate in outcome.estimates.items():
        for subject in _subjects(outcome, name):
            for erratum in errata.since(subject, manifest.revisions):
                if erratum.touches(estimate, plan):
                    resting = {other for other in plan.steps if name in plan.lineage(other)}
                    yield erratum, {name} if erratum.quantities else resting


def _subjects(outcome: Outcome, name: str) -> list[str]:
    step, tables = outcome.plan.steps[name], outcome.plan.study.entries.data
    return [step.method.name, *[errata.READING] * any(x in tables for x in step.inputs)]


def _beyond_this_version(
    left: list[Moved], manifest: Manifest, outcome: Outcome, verdict: Verdict
) -> list[Moved]:
    """Set aside what a later version corrected, and quantities that this one does not give."""
    if release_of(manifest.versions) > release_of(versions()):
        ours = errata.revisions(manifest.revisions)
        newer = {
            subject for subject, theirs in manifest.revisions.items() if theirs > ours[subject]
        }
        revised = {x for x in outcome.estimates if newer.intersection(_subjects(outcome, x))}
        if own := [x for x in left if revised & outcome.plan.lineage(x.key[0])]:
            message = _(
                "Figures that rest on corrections in {version}: {count:,d}. Upgrade to check.",
                count=len(own),
                version=manifest.versions[PROGRAM],
            )
            verdict.unchecked.append(message)
            left = _without(left, own)
    given = {(name, key.quantity) for name, x in outcome.estimates.items() for key, _v in x.figures}
    gone = [x for x in left if x.key[0] in outcome.estimates and (x.key[0], x.key[3]) not in given]
    if gone:
        names = sorted({x.key[3] for x in gone})
        verdict.unchecked.append(_("This version does not compute {names}.", names=names))
    return _without(left, gone)


def _check_constants(opened: Opened, run: Replay, verdict: Verdict) -> None:
    """The figures were recomputed with the archived constants. Tell where ours are others."""
    files, shipped = opened.files("constant"), shipped_constants()
    for path in shipped.differing(files):
        later = errata.since(path, opened.manifest.revisions)
        if not later:
            message = _(
                "It used its own copy of {path}, whose constants are not those shipped.", path=path
            )
            verdict.unchecked.append(message)
        for erratum in later:
            others = {key: content for key, content in files.items() if key != path}
            study = archived_study(opened) if run.volume else run.outcome.plan.study
            today = _replay(opened.manifest, study, shipped.overlaid(others))
            verdict.corrected.append(_correction(erratum, moved(run.figures, today.figures)))


def _correction(erratum: errata.Erratum, figures: list[Moved]) -> Finding:
    message = _(
        "In version {version}: {correction} Figures that it moves: {count:,d}.",
        version=erratum.version,
        correction=erratum.correction,
        count=len(figures),
    )
    return Finding(message, figures)


def _without(figures: list[Moved], others: list[Moved]) -> list[Moved]:
    keys = {x.key for x in others}
    return [x for x in figures if x.key not in keys]
