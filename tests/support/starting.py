"""Start a study from some files, and fill in its marks as its user would."""

import re
import tomllib

from reporter.cli.printing.proposal import what_was_found
from reporter.publish.output import write_new
from reporter.starting.proposal import propose
from reporter.study.marks import MARK
from reporter.study.statements import statements

USUAL = {
    "report.place": '"Lugar"',
    "report.period": '"2020"',
    r"data\..*\.source": '"Datos de prueba."',
}


def started(parent, *paths, **contents):
    """Return the new folder, and what was said. Each keyword gives the text of a CSV file."""
    for name, text in contents.items():
        (parent / f"{name}.csv").write_text(text, encoding="utf-8")
    proposal = propose([*paths, *(parent / f"{name}.csv" for name in contents)])
    write_new(parent / "nuevo", proposal.contents())
    return parent / "nuevo", "\n".join(what_was_found(proposal, "en"))


def methods_of(folder):
    study = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))
    return {name: estimate["method"] for name, estimate in study["estimate"].items()}


def marked(folder):
    """Return the dotted key of each mark."""
    return [key for key, _text in _keys(folder) if key]


def fill_in(folder, answers):
    """`answers` has TOML values by patterns of dotted keys. One with a key replaces the line."""
    texts = []
    for key, text in _keys(folder):
        fitting = [y for x, y in (USUAL | answers).items() if key and re.fullmatch(x, key)]
        assert fitting or not key, f"no answer for {key}"
        answer = str(fitting[-1]) if key else ""
        texts.append(f"{answer}\n" if " = " in answer else text.replace(f'"{MARK}"', answer))
    (folder / "study.toml").write_text("".join(texts), encoding="utf-8")


def _keys(folder):
    for statement in statements((folder / "study.toml").read_text(encoding="utf-8")):
        path, value = statement.table, statement.values
        while isinstance(value, dict) and len(value) == 1:
            ((name, value),) = value.items()
            path += (name,)
        yield ".".join(path) if value == MARK else "", statement.text
