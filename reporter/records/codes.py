"""When two values are the same, whatever program wrote them."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from reporter.letters import unaccented

_WHOLE = re.compile(r"0*([0-9]{1,18})(?:[.,]0+)?")
_RANGE = re.compile(r"([0-9]{1,18})-([0-9]{1,18})")
_UNKNOWN = re.compile(
    r"|i|na|nan|null|ne|ns|nr|ns nr|dk|missing|unknown|dont know|ign|ignorad[ao]|se ignora"
    r"|indeterminad[ao]|desconocid[ao]|(no|nao|not|sin|sem) (especifica|declara|informa|stated|sabe"
    r"|respon|dato|registro).*"
)


@lru_cache(maxsize=1 << 16)
def code(text: str) -> str:
    """Make one of `01`, `1` and `1.0`, and of capitals and small letters."""
    whole = _WHOLE.fullmatch(text)
    return whole[1] if whole else unicodedata.normalize("NFC", text).casefold()


def words(text: str) -> str:
    """Return the words of a name, without accents, capitals or signs."""
    return " ".join(re.findall(r"[^\W_]+", unaccented(text).replace("'", "").casefold()))


def says_unknown(text: str) -> bool:
    return _UNKNOWN.fullmatch(words(text)) is not None


def number(text: str) -> float:
    """Read a figure of zero or more, with a decimal point or comma. Anything else is NaN."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return math.nan
    return value if 0 <= value < 1e15 and "_" not in text else math.nan


class Codes:
    """Some values, and ranges of whole numbers written like `1001-1023`."""

    def __init__(self, values: Iterable[int | str] = ()) -> None:
        self._codes = {code(str(value).strip()) for value in values}
        ranges = filter(None, map(_RANGE.fullmatch, self._codes))
        self._ranges = [range(int(found[1]), int(found[2]) + 1) for found in ranges]

    def __bool__(self) -> bool:
        return bool(self._codes)

    def __contains__(self, text: str) -> bool:
        if code(text) in self._codes:
            return True
        whole = _WHOLE.fullmatch(text) if self._ranges else None
        return whole is not None and any(int(whole[1]) in span for span in self._ranges)
