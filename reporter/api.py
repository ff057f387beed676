"""Load, estimate and build: the steps of the commands, for use from Python."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from reporter.constants import shipped_constants
from reporter.demography.types import Sex
from reporter.engine.figures import Key
from reporter.engine.kinds import LifeTables, TablesThroughTime
from reporter.engine.plan import Plan, make_plan
from reporter.engine.runner import RESULT_COLUMNS, Outcome, run_plan
from reporter.messages import Language, Message, _
from reporter.methods.registry import METHODS
from reporter.review.plausibility import COLUMNS, require_known_checks, review
from reporter.study.files import read_study
from reporter.study.frames import read_study_with

if TYPE_CHECKING:
    import pandas as pd

_LIFE_TABLE_COLUMNS = ["nMx", "nAx", "nqx", "lx", "ndx", "nLx", "Sx", "Tx", "ex"]


class Study:
    """A study whose file and tables have been read and checked. `load` makes one."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    @property
    def name(self) -> str:
        """The name of the study's folder, which its outputs take."""
        return self._plan.study.name

    @property
    def estimates(self) -> tuple[str, ...]:
        """The names of its estimates, in the order in which they run."""
        return tuple(self._plan.steps)

    def __repr__(self) -> str:
        return f"<Study {self.name}>"


class Results:
    """A study's figures, unrounded. `estimate` makes them."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._review = review(outcome)

    def to_frame(self) -> "pd.DataFrame":
        """Return the rows of results.csv. `age` is missing for a scalar."""
        import pandas as pd  # The commands never need it, and it is slow to import.

        frame = pd.DataFrame(list(self._outcome.rows()), columns=list(RESULT_COLUMNS))
        return frame.astype({"age": "Int64"})

    def to_csv(self) -> str:
        """Return the text of results.csv."""
        return self._outcome.csv()

    def value(
        self,
        estimate: str,
        quantity: str,
        *,
        sex: Sex = "both",
        age: int | None = None,
        variant: str = "",
    ) -> float:
        """Return one figure by its key in results.csv, or raise `KeyError`."""
        value = self._outcome.estimates[estimate].figures.get(Key(variant, sex, quantity, age))
        if value is None:
            raise KeyError((estimate, variant, sex, quantity, age))
        return value

    def life_table(self, estimate: str, sex: Sex, *, variant: str = "") -> "pd.DataFrame":
        """Return a life table indexed by age, or raise `KeyError` if there is no such table.

        The `variant` of a series of tables is a year or a period.
        """
        result = self._outcome.estimates[estimate].result
        tables = {"": result.tables} if isinstance(result, LifeTables) else {}
        if isinstance(result, TablesThroughTime):
            tables = {span.label: own for span, own in result.by_span.items()}
        if sex not in tables.get(variant, ()):
            raise KeyError((estimate, sex))
        rows = self.to_frame()
        rows = rows[(rows["estimate"] == estimate) & (rows["sex"] == sex)]
        rows = rows[rows["variant"] == variant]
        rows = rows[rows["quantity"].isin(_LIFE_TABLE_COLUMNS)].astype({"age": int})
        table = rows.pivot(index="age", columns="quantity", values="value")
        return table[_LIFE_TABLE_COLUMNS].rename_axis(columns=None)

    def findings(self, language: Language = "en") -> "pd.DataFrame":
        """Return what the review doubts: estimate, sex, check, severity and message.

        `severity` is "grave" or "caution". `answered` says whether the study answers the finding.
        """
        import pandas as pd

        frame = pd.DataFrame(list(self._review.rows(language)), columns=list(COLUMNS))
        answered = [finding.answer is not None for finding in self._review.findings]
        return frame.assign(answered=pd.Series(answered, dtype=bool))

    def warnings(self, language: Language = "en") -> list[str]:
        """Return what was inferred in reading each table, and then the methods' warnings."""
        notes = [note.text(language) for note in self._review.notes]
        return [*(text for _kind, text in self._outcome.warnings(language)), *notes]

    def __repr__(self) -> str:
        return f"<Results of {self._outcome.plan.study.name}>"


@dataclass(frozen=True, kw_only=True)
class Build:
    """The files that `build` wrote, and the figures in them."""

    report: Path
    results_csv: Path
    workbook: Path
    charts: tuple[Path, ...]
    results: Results


def load(
    study: str | PathLike[str], *, tables: Mapping[str, "pd.DataFrame"] | None = None
) -> Study:
    """Read and check a study, given its file or its folder. Raise `InputError` if it is wrong.

    Each DataFrame of `tables` stands for the file of the `[data.NAME]` that it is named after. A
    report carries it as CSV, with a study file that names that CSV.
    """
    files = read_study(Path(study)) if tables is None else read_study_with(Path(study), tables)
    plan = make_plan(files, METHODS, shipped_constants())
    require_known_checks(plan.study)
    return Study(plan)


def estimate(study: Study | str | PathLike[str]) -> Results:
    """Run a study's estimates. Nothing is written."""
    return Results(run_plan((study if isinstance(study, Study) else load(study))._plan))


def build(
    study: Study | str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    format: Literal["pdf", "html"] = "pdf",
    charts: Sequence[Literal["svg", "png"]] = (),
    progress: Callable[[str], None] | None = None,
    language: Language = "en",
) -> Build:
    """Write a study's report, results.csv and cuadros.xlsx to `out`, by default `outputs/<study>`.

    Each gráfico is also written in the formats of `charts`.
    `progress` is called with a line, in `language`, as each step begins. If the build fails, with
    `InputError` or `BuildError`, the files of an earlier one stay as they were.
    """
    from reporter.publish.output import write_together
    from reporter.publish.report import make_outputs

    def tell(step: Message) -> None:
        if progress:
            progress(step.text(language))

    if format not in ("pdf", "html"):
        raise ValueError(f'format must be "pdf" or "html", not {format!r}')
    if not set(charts) <= {"svg", "png"}:
        raise ValueError(f'charts must be a list of "svg" and "png", not {charts!r}')
    study = study if isinstance(study, Study) else load(study)
    tell(_("estimating"))
    results = estimate(study)
    files = make_outputs(results._outcome, format, charts, tell, results._review)
    folder = Path("outputs", study.name) if out is None else Path(out)
    write_together(folder, files)
    report, csv, workbook, *pictures = (folder / name for name in files)
    return Build(
        report=report, results_csv=csv, workbook=workbook, charts=tuple(pictures), results=results
    )
