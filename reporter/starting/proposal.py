"""A study for the user's files, made in memory and tried before anything is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path, PurePath

from reporter.errors import InputError, Mistakes, Place
from reporter.messages import Message, _
from reporter.starting.draft import Block, given, study_text
from reporter.starting.entries import data_blocks, named, report_block
from reporter.starting.holdings import Holding, as_quoted, holdings
from reporter.starting.recipes import LIFE_TABLE, compared_in, estimates_for
from reporter.starting.trial import Trial
from reporter.starting.uses import for_the_register, year_by_year
from reporter.study.decoding import DataFile
from reporter.study.files import STUDY_FILE, TABLE_LIMIT
from reporter.study.folder import normal_path, read_at_most
from reporter.study.reading.advice import NoTableError
from reporter.study.tables import Births, LiveBirths


@dataclass(frozen=True)
class Proposal:
    """`refusals` say why a file or a sheet gave no table. `files` are by their new paths."""

    tables: Mapping[str, Holding]
    refusals: Sequence[InputError]
    data: Sequence[Block]
    estimates: Sequence[Block]
    files: Mapping[str, bytes]

    @property
    def unused(self) -> list[str]:
        taken = [name for x in self.estimates if x.is_live or x.offered for name in x.names]
        return [name for name in self.tables if name not in taken]

    def why_unused(self, name: str) -> Message | None:
        """Births are the one table that sound estimates may have no use for."""
        if self.tables[name].kind not in (Births, LiveBirths):
            return None
        keys = (key for block in self.estimates if block.is_live for key in block.keys)
        if source := next((x for x in keys if x.path == ("childhood",) and not x.offered), None):
            return _(
                "Births give a register's infant mortality, but the life table takes childhood"
                ' from the estimate "{name}": see its comment in the study.',
                name=source.value,
            )
        return _(
            "Births serve beside a population and its deaths, for infant mortality, or beside a"
            " table of orphanhood, for the age of the parents."
        )

    def contents(self) -> dict[str, bytes]:
        """Return the study's folder, or refuse if there is nothing to estimate."""
        running = [block.name for block in self.estimates if block.is_live]
        if not running:
            raise InputError(
                None,
                _("no method can run on these files, and nothing was written."),
                _(
                    "Mend what is told above, or add a table. Any of these will do: a population"
                    " and its deaths, two censuses, or children ever born and surviving."
                ),
            )
        unused = {f"data.{x}" for x in self.unused} | {x.name for x in self.data if x.fault}
        live = {f"data.{name}" for x in self.estimates if x.is_live for name in x.names}
        waiting = [block for block in self.data if block.name not in live | unused]
        parts = {
            "Las tablas: `reporter inspect ARCHIVO` muestra cómo se lee cada una": [
                block for block in self.data if block.name in live
            ],
            "Las estimaciones: `reporter methods NOMBRE` da sus opciones": [
                block for estimate in self.estimates for block in _with_tables(estimate, waiting)
            ],
            "Tablas que ninguna estimación usa": [
                replace(block, aside=True) for block in self.data if block.name in unused
            ],
        }
        text = study_text(report_block(LIFE_TABLE in running), parts)
        return {**self.files, STUDY_FILE: text.encode()}


def _with_tables(estimate: Block, waiting: Sequence[Block]) -> list[Block]:
    """An estimate in a comment brings the tables that no other takes."""
    names = {f"data.{name}" for name in estimate.names}
    return [estimate, *(replace(x, comment="", aside=True) for x in waiting if x.name in names)]


def propose(paths: Sequence[Path]) -> Proposal:
    found: list[Holding] = []
    refusals: list[InputError] = []
    places: dict[str, str] = {}
    files: dict[str, bytes] = {}
    unread: list[Block] = []
    for file in _read(paths, refusals):
        own, refused = holdings(file)
        found += own
        refusals += refused
        # Individual records never enter a study.
        if own or not any(isinstance(error, NoTableError) for error in refused):
            places[file.name] = path = _free_path(file.name, list(files))
            files[path] = file.content
            if not own:
                unread.append(
                    Block(f"data.otra-{len(unread) + 1}", "", [given("file", path)], refused[0])
                )
    found = list(for_the_register(found))
    tables, yearly = named(found), named(year_by_year(found))
    every = tables | yearly
    estimates = estimates_for(every, Trial(every, data_blocks(every, places)))
    compared = compared_in(estimates)
    tables |= {name: as_quoted(tables[name]) for name in compared}
    data = data_blocks(tables | yearly, places, compared)
    return Proposal(tables, refusals, [*data, *unread], estimates, files)


def _read(paths: Sequence[Path], refusals: list[InputError]) -> list[DataFile]:
    """A path that cannot be opened is a slip in the command, and stops it."""
    files: dict[bytes, DataFile] = {}
    mistakes = Mistakes()
    for path in paths:
        try:
            content = read_at_most(path, TABLE_LIMIT)
        except InputError as error:
            refusals.append(error)
        except OSError as error:
            cause = _('"{file}" cannot be read ({reason}).', file=path, reason=error.strerror)
            mistakes.add(
                InputError(None, cause, _("Check that it is a file and that you may read it."))
            )
        else:
            if content in files:
                cause = _('it is the same as "{file}".', file=files[content].name)
                refusals.append(InputError(Place(str(path)), cause, _("Give each file once.")))
            files.setdefault(content, DataFile(str(path), content))
    mistakes.raise_any()
    return list(files.values())


def _free_path(file: str, taken: Sequence[str]) -> str:
    """Keep the file's name, unless another has it on a system that ignores case."""
    name = PurePath(file).name.replace("\\", "_").encode(errors="replace").decode()
    names = (f"{number}-{name}" if number > 1 else name for number in count(1))
    paths = (normal_path(f"data/{name}", Place(file)) for name in names)
    return next(path for path in paths if path.lower() not in map(str.lower, taken))
