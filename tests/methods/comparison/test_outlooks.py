"""A projection of the study against those of others, in years not yet observed."""

import csv
import re
import tomllib

import pytest

from reporter.document.compose import compose
from reporter.document.model import Shown
from support.projected import comparison, official_e0, official_tables, old_rates, own_projection
from support.studies import ROOT, Folder

CHILE = ROOT / "inputs" / "chile-1950-2050"


def figures(results, estimate):
    rows = csv.reader(results.to_csv().splitlines())
    own = (row for row in rows if (row[0], row[2]) == (estimate, "male") and row[4])
    return {(row[1], row[3], int(row[4])): float(row[5]) for row in own}


def against(tmp_path, official, step=1):
    study = f"{own_projection(to=2040)}step = {step}\n"
    study += comparison('trend = "j-base"\nprojection = "j"\nofficial = "q"')
    folder = Folder.write(tmp_path / "s", study, old=old_rates(range(2005, 2015)), q=official)
    return figures(folder.estimate(), "c")


def of(found, quantity):
    return {key[0].split()[-1]: value for key, value in found.items() if key[1] == quantity}


@pytest.mark.parametrize(
    ("step", "dates"),
    [
        (1, [str(x) for x in range(2015, 2041, 5)]),
        (5, [f"{x}-{x + 5}" for x in range(2015, 2040, 5)]),
    ],
)
def test_a_known_gap_is_found_at_round_dates_after_the_last_estimate(tmp_path, step, dates):
    gaps = of(against(tmp_path, official_e0(range(2010, 2051), 1.5), step), "projected_ex_gap")
    assert list(gaps) == dates
    assert list(gaps.values()) == pytest.approx([-1.5] * len(dates), abs=0.1)


@pytest.mark.parametrize("step", [1, 5])
def test_the_ages_at_which_two_projections_part_are_found(tmp_path, step):
    found = against(tmp_path, official_tables(range(2020, 2041, 10), 2), step)
    parts = {key[2]: x for key, x in found.items() if key[:2] == ("j q", "stage_contribution")}
    *_earlier, whole = of(found, "projected_ex_gap").values()
    assert whole > 0.5
    assert sum(parts.values()) == pytest.approx(whole)
    assert parts[15] == pytest.approx(whole, abs=0.1)


def test_the_example_has_the_shipped_rates_of_its_country():
    def rows(path):
        lines = path.read_text(encoding="utf-8").splitlines()
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))

    country = tomllib.loads((CHILE / "study.toml").read_text(encoding="utf-8"))["report"]["country"]
    shipped = {
        (row["year"], age, row["sex"]): float(rate)
        for row in rows(ROOT / "standards" / "coefficients" / "wpp-2024-rates.csv")
        if row["code"] == country and int(row["year"]) <= 2020
        for age, rate in row.items()
        if age.isdigit()
    }
    own = {
        (row["anio"], re.match(r"\d+", row["edad"])[0], sex): float(row[head])
        for row in rows(CHILE / "data" / "tasas.csv")
        for sex, head in (("male", "hombres"), ("female", "mujeres"))
    }
    assert own == shipped


def test_the_example_meets_the_un_only_in_its_projection_and_keeps_the_order_of_its_file():
    results = Folder(CHILE).estimate()
    assert list(of(figures(results, "comparison"), "projected_ex_gap")) == ["2030", "2040", "2050"]
    document = compose(results._outcome)
    shown = {x.key: x for x in document.body if isinstance(x, Shown)}
    chapters = list(dict.fromkeys(key.split("/")[0] for key in shown))
    assert chapters[:4] == ["trend", "gain", "projection", "comparison"]
    assert shown["trend:1950/male"].short_title.endswith("masculina, 1950")
    assert "trend:1950/both" not in shown
    time = shown["comparison/time"]
    assert "1950-2050" in time.title
    assert [x.exhibit for x in document.summary if isinstance(x, Shown)] == [time.exhibit]
    drawn = {x.label: x for x in time.exhibit.panels[0].series}
    assert drawn["Proyección propia"].x[0] == 2010
    assert not any("estimación" in label for label in drawn)
