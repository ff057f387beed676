"""Run every check on every estimate, and merge what they find for telling."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from reporter.demography.types import Sex
from reporter.engine.runner import Outcome
from reporter.errors import SEX_NAMES, InputError, suggest
from reporter.messages import Language, Message, _, merged
from reporter.review import series
from reporter.review.checks import (
    births,
    consistency,
    data_slips,
    dates,
    human_range,
    populations,
    projections,
    region,
    register,
    two_censuses,
    united_nations,
)
from reporter.review.finding import Check, Doubt, Finding, Other
from reporter.review.subject import Subject
from reporter.study.files import StudyFiles

CHECKS = {
    x.name: x
    for part in (
        data_slips,
        dates,
        births,
        human_range,
        consistency,
        register,
        populations,
        region,
        two_censuses,
        united_nations,
        projections,
    )
    for x in part.CHECKS
}
COLUMNS = ("estimate", "sex", "check", "severity", "message")


@dataclass(frozen=True)
class Reservation:
    """What one check found in one estimate, told once for its sexes."""

    findings: Sequence[Finding]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def sexes(self) -> list[Sex]:
        return [finding.doubt.sex for finding in self.findings if finding.doubt.sex != "both"]

    def facts(self, naming: Callable[[str], str] = str) -> Message:
        """`naming` says what to call another estimate."""
        own = ((x.doubt.sex, _renamed(x.doubt.facts, naming)) for x in self.findings)
        return merged([(SEX_NAMES[sex], facts) for sex, facts in own])


@dataclass(frozen=True)
class Review:
    """`findings` begin with the unanswered grave ones. `notes` say what could not be reviewed."""

    findings: Sequence[Finding]
    notes: Sequence[Message]
    used_united_nations: bool

    @property
    def is_provisional(self) -> bool:
        return any(finding.is_open for finding in self.findings)

    @property
    def reservations(self) -> list[Reservation]:
        groups: dict[tuple[object, ...], list[Finding]] = {}
        for finding in self.findings:
            doubt = finding.doubt
            key = (finding.estimate, finding.check.name, doubt.severity, doubt.facts.template)
            group = groups.setdefault((*key, doubt.cause.template), [])
            if any(other.doubt.sex == doubt.sex for other in group):  # Of another of its inputs.
                group = groups.setdefault((*key, id(finding)), [])
            group.append(finding)
        return [Reservation(group) for group in groups.values()]

    def rows(self, language: Language) -> Iterator[tuple[str, str, str, str, str]]:
        for x in self.findings:
            said = " ".join(part.text(language) for part in (x.doubt.facts, x.doubt.cause, x.close))
            yield x.estimate, x.doubt.sex, x.check.name, x.doubt.severity, said


def require_known_checks(study: StudyFiles) -> None:
    for name in (name for name in study.entries.review if name not in CHECKS):
        cause = _('the review has no check "{name}".', name=name)
        raise InputError(study.source.place("review", name), cause, suggest(name, CHECKS))
    for name, entry in study.entries.review.items():
        if re.search(r"\[(@|(cifra|cuadro|gr[aá]fico|secci[oó]n|autor):)", entry.reason):
            raise InputError(
                study.source.place("review", name, "reason"),
                _("a reason is plain text, and would print this reference as it is typed."),
                _("Cite figures in a Markdown file, named in [text.assumptions]."),
            )


def review(outcome: Outcome) -> Review:
    study = outcome.plan.study
    require_known_checks(study)
    answers = {name: entry.reason for name, entry in study.entries.review.items()}
    subjects = [Subject(outcome, estimate) for estimate in outcome.estimates.values()]
    years = {subject.name: series.years_of(subject) for subject in subjects}
    findings = [
        Finding(subject.name, check, doubt, answers.get(check.name))
        for subject in subjects
        for check, doubt in _doubts(subject, years[subject.name])
    ]
    headline = outcome.headline and outcome.headline.name
    findings.sort(
        key=lambda x: (not x.is_open, x.doubt.severity != "grave", x.estimate != headline)
    )
    idle = answers.keys() - {finding.check.name for finding in findings}
    notes = [
        _("[review.{name}] answers no finding, and is not printed.", name=x) for x in sorted(idle)
    ]
    compared = any(map(united_nations.compares, chain(subjects, *years.values())))
    uncompared = united_nations.why_not(outcome.plan)
    if study.entries.report.country and not compared:
        uncompared = uncompared or _("No result here can be compared with the UN's figures.")
    undated = {x.text(): x for x in map(data_slips.years_not_given, subjects) if x}
    return Review(findings, [*filter(None, [uncompared]), *undated.values(), *notes], compared)


def _doubts(subject: Subject, years: Sequence[series.Year]) -> Iterator[tuple[Check, Doubt]]:
    for check in CHECKS.values():
        found = (*check.examine(subject), *series.doubts_in(check, years))
        yield from ((check, doubt) for doubt in found)


def _renamed(message: Message, naming: Callable[[str], str]) -> Message:
    def value(item: object) -> object:
        if isinstance(item, Message):
            return _renamed(item, naming)
        return naming(item) if isinstance(item, Other) else item

    return Message(message.template, {key: value(item) for key, item in message.values.items()})
