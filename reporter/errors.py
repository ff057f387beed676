"""What goes wrong, told as place, cause and remedy."""

import difflib
import os
import traceback
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from reporter.messages import Language, Message, _

SEX_NAMES = {"male": _("males"), "female": _("females"), "both": _("both sexes")}
_MOST_TOLD = 20
# Each mistake costs a search for the name that was meant.
MOST_MISTAKES = 50


@dataclass(frozen=True)
class Place:
    """A file and, as far as it is known, a spot in it."""

    file: str
    line: int | None = None
    column: str | None = None
    key: str | None = None
    sex: str | None = None
    sheet: str | None = None
    age: str | None = None

    def text(self, language: Language = "en") -> str:
        parts = [self.file]
        if self.sheet is not None:
            parts.append(_('sheet "{sheet}"', sheet=self.sheet).text(language))
        if self.line is not None:
            parts.append(_("line {line}", line=self.line).text(language))
        if self.column is not None:
            parts.append(_('column "{column}"', column=self.column).text(language))
        if self.age is not None:
            parts.append(_("age {age}", age=self.age).text(language))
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


class LimitError(InputError):
    """The input is past one of docs/limits.md. That says nothing against the PDF that holds it."""


class InputErrors(InputError):
    """Several independent mistakes. As one error, it is the first of them."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        super().__init__(errors[0].place, errors[0].cause, errors[0].remedy)
        self.args = (errors,)
        self.errors = errors

    def text(self, language: Language = "en") -> str:
        texts = [error.text(language) for error in self.errors[:_MOST_TOLD]]
        head = _("there are {count} mistakes.", count=len(self.errors))
        if len(self.errors) >= MOST_MISTAKES:
            head = _(
                "there are {count} mistakes or more; these are the first.", count=MOST_MISTAKES
            )
        elif len(texts) < len(self.errors):
            head = _("there are {count} mistakes; these are the first.", count=len(self.errors))
        return "\n\n".join([head.text(language), *texts])


def each_mistake(error: InputError) -> Sequence[InputError]:
    return error.errors if isinstance(error, InputErrors) else [error]


class Mistakes:
    """Gathers the errors of steps that do not depend on one another.

    It raises at once when a limit is passed, or when there are too many.
    """

    def __init__(self) -> None:
        self._errors: dict[str, InputError] = {}

    def add(self, error: InputError) -> None:
        if isinstance(error, LimitError):
            raise error
        for one in each_mistake(error):
            self._errors.setdefault(one.text(), one)
        if len(self._errors) >= MOST_MISTAKES:
            self.raise_any()

    @contextmanager
    def noting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.add(error)

    def raise_any(self) -> None:
        if errors := list(self._errors.values()):
            raise errors[0] if len(errors) == 1 else InputErrors(errors)


class BuildError(ReporterError):
    """The estimates stand, but the report cannot be made or saved."""


class UnforeseenError(BuildError):
    """A bug or a lack of memory, which is neither bad input nor a check that failed."""


def unforeseen(error: BaseException) -> UnforeseenError:
    """Put any exception into a few words, with its traceback if the environment asks for it."""
    if os.environ.get("REPORTER_TRACEBACK", "0") not in ("", "0"):
        lines = "".join(["\n", *traceback.format_exception(error)]).rstrip()
        remedy = _("Report it as a bug, with these lines:{lines}", lines=lines)
    elif isinstance(error, MemoryError):
        remedy = _("Close other programs, use fewer --jobs, or divide the study.")
        return UnforeseenError(None, _("there is not enough memory."), remedy)
    else:
        remedy = _(
            "Report it as a bug, with what it prints when the environment variable"
            " REPORTER_TRACEBACK is 1."
        )
    cause = _("something unforeseen went wrong ({detail}).", detail=repr(error)[:200])
    return UnforeseenError(None, cause, remedy)


def suggest(wrong: str, known: Iterable[str]) -> Message:
    """Return the remedy for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    if nearest := difflib.get_close_matches(wrong.lower(), names, n=1):
        return _('Did you mean "{name}"?', name=nearest[0])
    if not names:
        return _("There is nothing of that kind to choose from; add it to the study.")
    return _("The choices are {names}.", names=[f'"{name}"' for name in names])
