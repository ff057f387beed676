"""The most of whatever nests or multiplies. docs/limits.md states each."""

from dataclasses import dataclass

from reporter.errors import LimitError, Place
from reporter.messages import Message, _

_DIVIDE = _("Divide the study, or keep only what it needs.")
_SIMPLIFY = _("Write it in a simpler way.")


@dataclass(frozen=True)
class Limit:
    most: int
    what: Message
    remedy: Message

    def check(self, found: float, place: Place | None) -> None:
        if found > self.most:
            raise self.error(place)

    def error(self, place: Place | None) -> LimitError:
        cause = _("there may be at most {most:,d} {what}.", most=self.most, what=self.what)
        return LimitError(place, cause, self.remedy)


NESTING = Limit(32, _("levels of keys or brackets"), _SIMPLIFY)
STUDY_MEGABYTES = Limit(1000, _("MB in all the files of a study"), _DIVIDE)
RERUNS = Limit(
    500_000,
    _("draws and variants in a study"),
    _("Ask for fewer draws. Those of a resampling multiply the draws or variants of its target."),
)
