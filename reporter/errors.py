"""What goes wrong, told as place, cause and remedy."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

from reporter.messages import Language, Message, _

SEX_NAMES = {"male": _("males"), "female": _("females"), "both": _("both sexes")}


@dataclass(frozen=True)
class Place:
    """A file and, as far as it is known, a spot in it."""

    file: str
    line: int | None = None
    column: str | None = None
    key: str | None = None
    sex: str | None = None

    def text(self, language: Language = "en") -> str:
        parts = [self.file]
        if self.line is not None:
            parts.append(_("line {line}", line=self.line).text(language))
        if self.column is not None:
            parts.append(_('column "{column}"', column=self.column).text(language))
        if self.key:
            parts.append(self.key)
        if self.sex is not None:
            parts.append(SEX_NAMES[self.sex].text(language))
        return ", ".join(parts)


class ReporterError(Exception):
    """A failure that its message explains in full."""

    def __init__(self, place: Place | None, cause: Message, remedy: Message) -> None:
        super().__init__(place, cause, remedy)
        self.place = place
        self.cause = cause
        self.remedy = remedy

    def text(self, language: Language = "en") -> str:
        where = f"{self.place.text(language)}: " if self.place else ""
        return f"{where}{self.cause.text(language)}\n{self.remedy.text(language)}"

    def __str__(self) -> str:
        return self.text()


class InputError(ReporterError):
    """A study file or one of its tables cannot be used."""


class BuildError(ReporterError):
    """The estimates stand, but the report cannot be made or saved."""


def suggest(wrong: str, known: Iterable[str]) -> Message:
    """Return the remedy for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    if nearest := difflib.get_close_matches(wrong.lower(), names, n=1):
        return _('Did you mean "{name}"?', name=nearest[0])
    if not names:
        return _("There is nothing of that kind to choose from; add it to the study.")
    return _("The choices are {names}.", names=[f'"{name}"' for name in names])
