"""An author's files as pieces of the report, around a generated text or in its place."""

from collections.abc import Callable, Iterable, Iterator

from markupsafe import Markup

from reporter.document.author.blocks import Blocks
from reporter.document.author.inline import Volume
from reporter.document.author.links import Links
from reporter.document.author.parsing import parse
from reporter.document.cuadro import Cuadro
from reporter.document.grafico import Grafico
from reporter.document.model import Paragraph
from reporter.document.prose import Piece, Show, Subheading
from reporter.document.view import Context
from reporter.errors import InputError, Mistakes, Place
from reporter.messages import _
from reporter.study.schema import TextEntry


class Author:
    """Mistakes are gathered, and `finish` raises them. `formulas` says where each one stands."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._links = Links(context)
        self._mistakes = Mistakes()
        self._volume = Volume()
        self.formulas: dict[str, Place] = {}

    def around(
        self,
        entry: TextEntry | None,
        generated: Iterable[Piece],
        anchor: Callable[[str], str] = str,
        closing: str = "",
    ) -> list[Piece]:
        """Add an entry's texts. A replaced text keeps its exhibits, since others cite them.

        `closing` heads a text that would otherwise seem to belong under the last subheading.
        """
        pieces, entry = list(generated), entry or TextEntry()
        if entry.instead:
            shows = [piece for piece in pieces if isinstance(piece, Show)]
            pieces = list(_interleaved(self.read(entry.instead), shows, anchor))
        before, after = self.read(entry.before), self.read(entry.after)
        has_subheadings = any(isinstance(piece, Subheading) for piece in pieces)
        if closing and has_subheadings and after and not isinstance(after[0], Subheading):
            after.insert(0, Subheading(Markup.escape(closing)))
        return [*before, *pieces, *after]

    def read(self, path: str | None) -> list[Piece]:
        if path is None:
            return []
        file = self._context.outcome.plan.study.files[path]
        self._volume.add(len(file.content), Place(file.name))
        tree = parse(file, self._mistakes)
        return Blocks(
            tree, file.name, self._links, self._mistakes, self.formulas, self._volume
        ).pieces()

    def grafico(self, target: str, place: Place) -> tuple[str, Cuadro | Grafico]:
        """Return the anchor of the gráfico that a key of the study names, and the gráfico."""
        view, key = self._links.find(target, False, place)
        return view.anchor(key), view.description.exhibits[key]

    def finish(self) -> None:
        for anchor, (name, place) in self._links.cited.items():
            if anchor not in self._context.numbering:
                cause = _('the report does not show "{name}".', name=name)
                remedy = _("Cite another, or take its estimate out of the brief chapter.")
                self._mistakes.add(InputError(place, cause, remedy))
        self._mistakes.raise_any()


def _interleaved(
    pieces: list[Piece], shows: list[Show], anchor: Callable[[str], str]
) -> Iterator[Piece]:
    """Show each exhibit, in its order, once a paragraph has cited it or a later one."""
    for piece in pieces:
        yield piece
        html = piece.html if isinstance(piece, Paragraph) else ""
        cited = [n for n, show in enumerate(shows, start=1) if f'"#{anchor(show.key)}"' in html]
        yield from shows[: max(cited, default=0)]
        shows = shows[max(cited, default=0) :]
    yield from shows
