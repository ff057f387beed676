"""A copy of a shipped study, less what it says of its own data and would be false of others."""

import tomllib
from collections.abc import Iterator

from reporter.errors import InputError, suggest
from reporter.messages import _
from reporter.resources import shipped_folder
from reporter.study.files import STUDY_FILE
from reporter.study.schema import TextEntry
from reporter.study.statements import Statement, statements

USUAL_EXAMPLE = "dos-censos"
# Their texts and comments are written to hold for any data.
_STARTERS = (USUAL_EXAMPLE, "registro")
# The start of a name that chose one of these still does, whatever examples came later.
_FIRST_RELEASED = (
    "baja-california-sur-1964-1966",
    "costa-rica-1968",
    USUAL_EXAMPLE,
    "el-salvador-1961-1971",
    "nicaragua-1963-1971",
    "pais-sintetico-2010-2020",
    "panama-1976",
)

_OPENING = """\
# Copia de un ejemplo, sin sus textos, notas ni respuestas a la revisión. El lugar, las fechas, las
# fuentes, los títulos y las decisiones siguen siendo los del ejemplo: cámbielos con los datos.

"""
_OWN_TABLES = ("audit", "review")
_OWN_KEYS = {"based_on", "scope", "subtitle", "note", "country"}


def examples() -> list[str]:
    return sorted(file.parent.name for file in shipped_folder("inputs").glob(f"*/{STUDY_FILE}"))


def example_files(like: str) -> dict[str, bytes]:
    """Return the folder of an example, or of the only one whose name begins so."""
    matching = [name for name in examples() if name.startswith(like)]
    if len(matching) > 1:
        matching = [name for name in matching if name == like or name in _FIRST_RELEASED]
    if len(matching) != 1:
        raise InputError(
            None, _('there is no example "{name}".', name=like), suggest(like, examples())
        )
    folder, is_starter = shipped_folder("inputs") / matching[0], matching[0] in _STARTERS
    study = _general((folder / STUDY_FILE).read_text(encoding="utf-8"), keeps_text=is_starter)
    files = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for pattern in ("data/*", "text/*")[: 1 + is_starter]
        for path in sorted(folder.glob(pattern))
    }
    return {**files, STUDY_FILE: (study if is_starter else _OPENING + study).encode()}


def _general(study: str, keeps_text: bool) -> str:
    tables = _OWN_TABLES if keeps_text else (*_OWN_TABLES, "text")
    keys = _OWN_KEYS if keeps_text else _OWN_KEYS | set(TextEntry.model_fields)
    place = tomllib.loads(study)["report"]["place"]
    kept = []
    for block in _blocks(study):
        table = block[-1].table
        is_only_text = table == ("chapter",) and not any("estimates" in x.values for x in block)
        if (table and table[0] in tables) or is_only_text:
            continue
        for statement in block:
            if table == ("chapter",) and statement.values.keys() & {"title", "part"}:
                kept += (
                    []
                    if "original" in statement.text
                    else [statement.text.replace(f" de {place}", "")]
                )
            elif statement.values.keys().isdisjoint(keys):
                kept.append(statement.text)
    return "".join(kept).rstrip() + "\n"


def _blocks(study: str) -> Iterator[list[Statement]]:
    """Yield each table, with the comments that lead up to it."""
    block: list[Statement] = []
    for statement in statements(study):
        if statement.is_header:
            own = max(n for n, x in enumerate(block) if x.values or x.is_header) + 1
            while own < len(block) and block[own].text.strip():
                own += 1
            yield block[:own]
            block = block[own:]
        block.append(statement)
    yield block
