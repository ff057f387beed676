"""Measure the targets of docs/performance.md side by side. Run it with `make bench`."""

import argparse
import shutil
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import latex
import tomli_w
from pypdf import PdfReader
from release import Release
from timing import Measure, after_saves, in_turns, measure

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "scripts"))

import synthetic_country  # noqa: E402

BIN = Path(sys.executable).parent
REPORTER = BIN / "reporter"
SALVADOR = ROOT / "inputs/el-salvador-1961-1971"
SYNTHETIC = ROOT / "inputs/pais-sintetico-2010-2020"

# What was measured, its value, what it is set against, that value, and the highest ratio allowed.
Row = tuple[str, float, str, float, float | None]


def stock(html: Path) -> list[object]:
    options = ["--pdf-variant", "pdf/a-3u", "--pdf-tags", "--full-fonts"]
    return [BIN / "weasyprint", *options, html, html.with_name("stock.pdf")]


def against_release(name: str, own: Measure, other: Measure, most: float) -> Iterator[Row]:
    yield f"{name}, s", own.seconds, "release 0.1.0", other.seconds, most
    yield f"{name}, CPU s", own.cpu_seconds, "release 0.1.0", other.cpu_seconds, None


def build(out: Path, release: Release) -> Iterator[Row]:
    arguments = ["build", release.study(SALVADOR.name), "--out", out]
    own, other = in_turns(3, *([[x, *arguments]] for x in (REPORTER, release.reporter)))
    yield from against_release("build", own, other, 0.8)
    yield "build, MB", own.megabytes, "limit", 400, 1


def watch(out: Path, release: Release) -> Iterator[Row]:
    """Save a text, words of the study, and an option that half of its estimates rest on."""
    edits = {
        "a text": ("text/migracion.md", "\n", " Otra frase {}.\n"),
        "the subtitle": ("study.toml", "Una aplicación", "Aplicación {}"),
        "an option": ("study.toml", "male = 0.179", "male = 0.18{}"),
    }
    for name, (file, old, new) in edits.items():
        taken = []
        for reporter in (REPORTER, release.reporter):
            study = shutil.copytree(release.study(SALVADOR.name), out / "s", dirs_exist_ok=True)
            start, _old, end = (study / file).read_text(encoding="utf-8").rpartition(old)
            texts = (start + new.format(count) + end for count in range(3))
            saves = [partial((study / file).write_text, x, encoding="utf-8") for x in texts]
            command = [reporter, "build", study, "--out", out, "--format", "html", "--watch"]
            taken.append(after_saves(command, out / "s.html", saves))
        yield from against_release(f"saving {name}", *taken, 0.4)


def rivals(out: Path, _release: Release) -> Iterator[Row]:
    ours = [REPORTER, "build", SALVADOR, "--out", out]
    measure([*ours, "--format", "html"])
    routes = {"stock weasyprint": [stock(out / f"{SALVADOR.name}.html")]}
    if all(map(shutil.which, ("pandoc", "xelatex", "pdflatex"))):
        routes |= {f"pandoc + {x}": y for x, y in latex.prepare(SALVADOR, out).items()}
    else:
        print("pandoc or LaTeX is missing: sh .ci/install-system latex", file=sys.stderr)
    own, *others = in_turns(3, [ours], *routes.values())
    for name, other in zip(routes, others, strict=True):
        yield "build, s", own.seconds, name, other.seconds, None if "pdflatex" in name else 1


def estimate(out: Path, _release: Release) -> Iterator[Row]:
    imports = [sys.executable, "-c", "import numpy, pandas"]
    own, other = in_turns(7, [[REPORTER, "estimate", SALVADOR]], [imports])
    yield "estimate, s", own.seconds, "import numpy, pandas", other.seconds, 2


def resampling(out: Path, _release: Release) -> Iterator[Row]:
    study = Path(shutil.copytree(ROOT / "inputs/panama-1976", out / "panama"))
    measure([REPORTER, "build", study, "--out", out, "--format", "html"])
    layout = measure(stock(out / "panama.html"))
    own = measure([REPORTER, "estimate", study])
    yield "Panamá with 1,000 draws, s", own.seconds, "laying out its report", layout.seconds, 1


def country(folder: Path, areas: int, limits: list[int], like: Path = SYNTHETIC) -> Path:
    synthetic_country.write_country(folder / "data", areas, limits)
    shutil.copy(like / "study.toml", folder)
    return folder


def series(out: Path, _release: Release) -> Iterator[Row]:
    study = country(out / "country", 24, synthetic_country.SINGLE_YEARS)
    own = measure(["taskset", "-c", "0,1", REPORTER, "series", study, "--out", out, "--jobs", 2])
    builds = []
    for pdf in out.glob("areas/*/*.pdf"):
        measure([REPORTER, "extract", pdf, folder := out / "alone" / pdf.stem])
        builds.append(["taskset", "-c", "0", REPORTER, "build", folder, "--out", folder / "out"])
    yield "series of 24, s", own.seconds, "24 builds on one core", measure(*builds).seconds, 0.5
    sizes = max(own.workers.values(), key=max)
    half = len(sizes) // 2
    yield "a worker's second half, MB", max(sizes[half:]), "its first", max(sizes[:half]), 1.1


def areas(out: Path, release: Release) -> Iterator[Row]:
    own, like = {}, release.study(SYNTHETIC.name)
    for count in (600, 5570):
        study = country(out / str(count), count, synthetic_country.ABRIDGED, like)
        own[count], other = (
            measure([reporter, "series", study, "--out", out / f"{count}-{n}", "--no-reports"])
            for n, reporter in enumerate((REPORTER, release.reporter))
        )
        yield from against_release(f"{count:,} areas", own[count], other, 0.8)
    yield "5,570 areas, s", own[5570].seconds, "600 areas", own[600].seconds, 1.1 * 5570 / 600
    yield "5,570 areas, MB", own[5570].megabytes, "limit", 1000, 1


def repeated(out: Path, times: int) -> Path:
    """Write the starting example with its four estimates so many times."""
    study = shutil.copytree(ROOT / "inputs/dos-censos", out / f"times-{times}")
    values = tomllib.loads((study / "study.toml").read_text(encoding="utf-8"))
    values["estimate"] |= {
        f"{name}-{copy}": {"like": name} for copy in range(1, times) for name in values["estimate"]
    }
    (study / "study.toml").write_text(tomli_w.dumps(values), encoding="utf-8")
    return study


def length(out: Path, _release: Release) -> Iterator[Row]:
    studies = [repeated(out, times) for times in (1, 19)]
    one, ten = (measure([REPORTER, "build", study, "--out", out]) for study in studies)
    few, many = (len(PdfReader(out / f"{x.name}.pdf").pages) for x in studies)
    yield f"{many} pages, s", ten.seconds, f"{few} pages", one.seconds, 1.1 * many / few
    yield f"{many} pages, MB", ten.megabytes, f"{few} pages", one.megabytes, 1.1 * many / few


def estimates(out: Path, _release: Release) -> Iterator[Row]:
    few, many = (
        measure([REPORTER, "build", repeated(out, times), "--out", out, "--format", "html"])
        for times in (5, 50)
    )
    yield "HTML of 200 estimates, s", many.seconds, "of 20", few.seconds, 11
    yield "HTML of 200 estimates, MB", many.megabytes, "of 20", few.megabytes, 11


def main() -> int:
    every = (build, watch, rivals, estimate, resampling, series, areas, length, estimates)
    known = {benchmark.__name__: benchmark for benchmark in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"run only these: {', '.join(known)}")
    parser.add_argument("--release", type=Path, help="the `reporter` of an installed 0.1.0")
    asked, missed = parser.parse_args(), False
    for name in set(asked.names) - known.keys():
        parser.error(f"there is no benchmark {name}")
    with tempfile.TemporaryDirectory() as folder:
        release = Release(Path(folder), asked.release)
        for name in asked.names or known:
            with tempfile.TemporaryDirectory() as out:
                for row in known[name](Path(out), release):
                    missed |= report(*row)
    return int(missed)


def report(name: str, value: float, rival: str, other: float, most: float | None) -> bool:
    """Print a row, and say whether it misses its target."""
    over = most is not None and value / other > most
    verdict = "no target" if most is None else f"at most {most:.3g}" + ": MISSED" * over
    both = f"{name:28}{value:8.2f}  {rival:22}{other:8.2f}"
    print(f"{both}  {value / other:5.2f} ({verdict})", flush=True)
    return over


if __name__ == "__main__":
    sys.exit(main())
