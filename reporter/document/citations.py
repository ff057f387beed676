"""Citations by author and year, and the bibliography of what was cited."""

import unicodedata
from collections.abc import Mapping

from markupsafe import Markup

from reporter.constants import Work
from reporter.document.model import Paragraph


class Citations:
    def __init__(self, works: Mapping[str, Work]) -> None:
        self._works = works
        self._cited: dict[str, Work] = {}

    def note(self, key: str) -> Work:
        """Put a work in the bibliography."""
        return self._cited.setdefault(key, self._works[key])

    def cite(self, key: str) -> str:
        """Return "Brass (1971)"."""
        work = self.note(key)
        return f"{work.short} ({_year(work)})"

    def aside(self, *keys: str) -> str:
        """Return "(Brass, 1971; Corona, 1972)"."""
        works = map(self.note, keys)
        return f"({'; '.join(f'{work.short}, {_year(work)}' for work in works)})"

    def bibliography(self) -> list[Paragraph]:
        return [
            Paragraph(_entry(work), "work") for work in sorted(self._cited.values(), key=_order)
        ]


def _year(work: Work) -> str:
    return str(work.year or "s.\N{NO-BREAK SPACE}f.")


def _entry(work: Work) -> Markup:
    entry = Markup("{} ({}), <i>{}</i>").format(work.author, _year(work), work.title)
    publisher = work.publisher.rstrip(".").replace("núm. ", "núm.\N{NO-BREAK SPACE}")
    return entry + (f", {publisher}." if publisher else ".")


def _order(work: Work) -> tuple[str, str, str]:
    unaccented = unicodedata.normalize("NFD", work.author).encode("ascii", "ignore")
    return unaccented.decode().lower(), _year(work), work.title
