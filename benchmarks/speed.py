"""Measure the targets of docs/performance.md side by side. Run it with `make bench`.

Name some of the benchmarks as arguments to run only those.
"""

import shutil
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path

import latex
import tomli_w
from pypdf import PdfReader
from timing import in_turns, measure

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


def build(out: Path) -> Iterator[Row]:
    ours = [REPORTER, "build", SALVADOR, "--out", out]
    measure([*ours, "--format", "html"])
    rivals = {"stock weasyprint": [stock(out / f"{SALVADOR.name}.html")]}
    if all(map(shutil.which, ("pandoc", "xelatex", "pdflatex"))):
        rivals |= {f"pandoc + {x}": y for x, y in latex.prepare(SALVADOR, out).items()}
    else:
        print("pandoc or LaTeX is missing: sh .ci/install-system latex", file=sys.stderr)
    own, *others = in_turns(3, [ours], *rivals.values())
    for name, other in zip(rivals, others, strict=True):
        yield "build, s", own.seconds, name, other.seconds, None if "pdflatex" in name else 1
    yield "build, MB", own.megabytes, "limit", 400, 1


def estimate(out: Path) -> Iterator[Row]:
    imports = [sys.executable, "-c", "import numpy, pandas"]
    own, other = in_turns(7, [[REPORTER, "estimate", SALVADOR]], [imports])
    yield "estimate, s", own.seconds, "import numpy, pandas", other.seconds, 2


def resampling(out: Path) -> Iterator[Row]:
    study = Path(shutil.copytree(ROOT / "inputs/panama-1976", out / "panama"))
    measure([REPORTER, "build", study, "--out", out, "--format", "html"])
    layout = measure(stock(out / "panama.html"))
    own = measure([REPORTER, "estimate", study])
    yield "Panamá with 1,000 draws, s", own.seconds, "laying out its report", layout.seconds, 1


def country(folder: Path, areas: int, limits: list[int]) -> Path:
    synthetic_country.write_country(folder / "data", areas, limits)
    shutil.copy(SYNTHETIC / "study.toml", folder)
    return folder


def series(out: Path) -> Iterator[Row]:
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


def areas(out: Path) -> Iterator[Row]:
    studies = [
        country(out / str(count), count, synthetic_country.ABRIDGED) for count in (500, 5000)
    ]
    few, many = (
        measure([REPORTER, "series", x, "--out", x / "out", "--no-reports"]) for x in studies
    )
    yield "5,000 areas, s", many.seconds, "500 areas", few.seconds, 11
    yield "5,000 areas, MB", many.megabytes, "limit", 1000, 1


def length(out: Path) -> Iterator[Row]:
    """Repeat the estimates of the starting example until its report is ten times as long."""
    usual, long = ROOT / "inputs/dos-censos", out / "long"
    values = tomllib.loads(
        (shutil.copytree(usual, long) / "study.toml").read_text(encoding="utf-8")
    )
    values["estimate"] |= {
        f"{name}-{copy}": {"like": name} for copy in range(18) for name in values["estimate"]
    }
    (long / "study.toml").write_text(tomli_w.dumps(values), encoding="utf-8")
    one, ten = (measure([REPORTER, "build", study, "--out", out]) for study in (usual, long))
    short, longer = (f"{len(PdfReader(out / f'{x.name}.pdf').pages)} pages" for x in (usual, long))
    yield f"{longer}, s", ten.seconds, short, one.seconds, 11
    yield f"{longer}, MB", ten.megabytes, short, one.megabytes, 11


def main() -> int:
    missed = False
    for benchmark in (build, estimate, resampling, series, areas, length):
        if sys.argv[1:] and benchmark.__name__ not in sys.argv:
            continue
        with tempfile.TemporaryDirectory() as out:
            for name, value, rival, other, most in benchmark(Path(out)):
                over = most is not None and value / other > most
                missed |= over
                verdict = "no target" if most is None else f"at most {most}" + ": MISSED" * over
                both = f"{name:28}{value:8.2f}  {rival:22}{other:8.2f}"
                print(f"{both}  {value / other:5.2f} ({verdict})", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
