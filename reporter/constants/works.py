"""An entry of a bibliography."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Work:
    """`short` is the name that a citation uses; `year` may be a word, or empty if unknown."""

    author: str
    short: str
    title: str
    year: int | str = ""
    publisher: str = ""

    def __str__(self) -> str:
        author = f"{self.author} ({self.year})" if self.year else self.author
        return ", ".join(filter(None, (author, self.title, self.publisher)))
