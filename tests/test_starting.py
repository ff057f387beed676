"""A newcomer's first steps."""

import re
import shlex
import shutil
import signal
import subprocess
import sys
import tomllib

import pytest

from support.commands import run
from support.reading import read_pdf
from support.studies import ROOT


def keys_of(table):
    return {key: keys_of(x) for key, x in table.items()} if isinstance(table, dict) else None


def test_the_steps_of_the_guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    guide = (ROOT / "docs/guia.md").read_text(encoding="utf-8")
    study = tmp_path / "mi-estudio/study.toml"
    shutil.copytree(ROOT / "inputs/registro/data", tmp_path, dirs_exist_ok=True)
    for kind, block in re.findall(r"```(console|diff|markdown|toml)\n(.*?)```", guide, re.DOTALL):
        if kind == "markdown":
            study.with_name("conclusiones.md").write_text(block, encoding="utf-8")
        elif kind == "toml":
            text = study.read_text(encoding="utf-8")
            if block.startswith("format"):  # What `new` wrote, with its marks filled in.
                assert keys_of(tomllib.loads(block)) == keys_of(tomllib.loads(text))
                text = ""
            study.write_text(text + block, encoding="utf-8")
        elif kind == "diff":
            old, new = ("\n".join(re.findall(rf"^[ {x}](.*)", block, re.MULTILINE)) for x in "-+")
            text = study.read_text(encoding="utf-8")
            assert text.count(old) == 1
            study.write_text(text.replace(old, new), encoding="utf-8")
        for command in re.findall(r"^\$ reporter (.*)", block, re.MULTILINE):
            if "--watch" not in command:
                result = run(*shlex.split(command), "--lang", "es")
                assert result.exit_code == 0, (command, result.stderr)
                shown = [line for line in block.splitlines() if line[:1] not in "$…"]
                assert [line for line in shown if line not in result.output] == []
    printed = " ".join(
        page.text for page in read_pdf(tmp_path / "outputs/mi-estudio/mi-estudio.pdf")
    )
    assert "provisional" not in printed.lower()
    assert "Las mujeres viven" in printed
    # However little room its gráfico leaves, the resumen says how the table was made.
    assert "defunciones registradas" in printed.partition("Índice")[0]
    assert "corregida,,female,omission" in (tmp_path / "outputs/mi-estudio/results.csv").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="it interrupts a process with a signal")
def test_watch_rebuilds_on_save_and_survives_a_mistake(study):
    folder = study('[estimate.m]\nmethod = "model-table"\nlevel = 9\n')
    command = ["build", folder.path, "--format", "html", "--watch", "--out", folder.path / "out"]
    with subprocess.Popen(
        [sys.executable, "-m", "reporter", *command],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        # A shell starts its background jobs with this signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:

        def until_waiting():
            return "".join(
                iter(lambda: (process.stderr.readline() or "Waiting").partition("Waiting")[0], "")
            )

        try:
            until_waiting()
            folder.edit("level", "levle")
            assert "unknown key" in until_waiting()
            assert "40,00" in (folder.path / "out/estudio.html").read_text(encoding="utf-8")
            folder.edit("levle = 9", "level = 17")
            until_waiting()
            assert "60,00" in (folder.path / "out/estudio.html").read_text(encoding="utf-8")
            process.send_signal(signal.SIGINT)
            assert "Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
