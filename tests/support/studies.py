import shutil
from pathlib import Path

import pytest

import reporter

ROOT = Path(__file__).resolve().parents[2]
SHIPPED = sorted(path.parent for path in ROOT.glob("inputs/*/study.toml"))
SALVADOR = ROOT / "inputs" / "el-salvador-1961-1971"
COSTA_RICA = ROOT / "inputs" / "costa-rica-1968"
PANAMA = ROOT / "inputs" / "panama-1976"
NICARAGUA = ROOT / "inputs" / "nicaragua-1963-1971"
SYNTHETIC = ROOT / "inputs" / "pais-sintetico-2010-2020"
BAJA_CALIFORNIA = ROOT / "inputs" / "baja-california-sur-1964-1966"

HEADER = """format = 1
[report]
title = "Estudio sintético"
place = "País sintético"
period = "2000-2010"
"""


class Folder:
    """A study on disk, which a test edits and runs."""

    def __init__(self, path):
        self.path = path

    @classmethod
    def copy(cls, source, parent):
        return cls(Path(shutil.copytree(source, parent / source.name)))

    @classmethod
    def write(cls, path, estimates, **tables):
        """Make a study of some TOML and some tables, each named after its keyword."""
        path.mkdir()
        entries = "".join(f'[data.{name}]\nfile = "{name}.csv"\n' for name in tables)
        (path / "study.toml").write_text(HEADER + entries + estimates, encoding="utf-8")
        for name, text in tables.items():
            (path / f"{name}.csv").write_text(text, encoding="utf-8")
        return cls(path)

    def edit(self, old, new, file="study.toml"):
        text = (self.path / file).read_text(encoding="utf-8")
        assert old in text, f"{file} has no {old!r}"
        (self.path / file).write_text(text.replace(old, new, 1), encoding="utf-8")
        return self

    def with_few_draws(self):
        """For a test that is not about the intervals, which take most of a study's time."""
        method = 'method = "resampling"'
        text = (self.path / "study.toml").read_text(encoding="utf-8")
        return self.edit(method, f"{method}\ndraws = 40") if method in text else self

    def line_of(self, text, file="study.toml"):
        return (self.path / file).read_text(encoding="utf-8").split(text)[0].count("\n") + 1

    def estimate(self):
        return reporter.estimate(self.path)

    def warnings(self):
        return "\n".join(self.estimate().warnings())

    def error(self):
        with pytest.raises(reporter.InputError) as raised:
            self.estimate()
        assert raised.value.text("es") != raised.value.text("en")
        return str(raised.value)

    def html(self):
        built = reporter.build(self.path, self.path / "out", format="html")
        return built.report.read_text(encoding="utf-8")


def table(ages, **columns):
    """Return the text of a CSV whose first column is `edad`."""
    rows = zip(ages, *columns.values(), strict=True)
    lines = [",".join(["edad", *columns]), *(",".join(map(_cell, row)) for row in rows)]
    return "\n".join(lines) + "\n"


def _cell(value):
    return f"{value:.10f}" if isinstance(value, float) else str(value)


def groups(first, open_age, width=5):
    closed = [f"{x}-{x + width - 1}" if width > 1 else x for x in range(first, open_age, width)]
    return [*closed, f"{open_age}+"]
