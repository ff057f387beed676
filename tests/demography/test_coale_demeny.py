import csv
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporter.constants import shipped_constants
from reporter.demography.coale_demeny import FAMILIES, LEVELS
from reporter.demography.life_table import separation_of_first_group
from reporter.demography.logit import logit
from reporter.demography.types import SEXES


def tables(family, sex):
    return shipped_constants().family(family).tables(sex)


@pytest.mark.parametrize("family", FAMILIES)
def test_female_e0_is_what_defines_a_level(family):
    e0 = [tables(family, "female").life_table(level).ex[0] for level in LEVELS]
    assert e0 == pytest.approx([17.5 + 2.5 * level for level in LEVELS], abs=1e-9)


@pytest.mark.parametrize(
    ("sex", "printed"), [("male", [427_916, 407_719]), ("female", [436_843, 416_663])]
)
def test_west_14_matches_rosero_bixby_cuadro_7(sex, printed):
    table = tables("west", sex).life_table(14).scaled(100_000).in_five_year_groups()
    assert table.nLx[:2] == pytest.approx(printed, abs=0.5)


def test_west_16_gives_the_separation_factors_of_rosero_bixby():
    factors = [separation_of_first_group(tables("west", x).life_table(16)) for x in SEXES]
    assert factors == pytest.approx([0.179, 0.192, 0.185], abs=0.0005)


@given(st.sampled_from(FAMILIES), st.sampled_from(SEXES), st.floats(1, 25))
def test_the_level_of_a_tables_own_value_is_its_level(family, sex, level):
    model = tables(family, sex)
    curve = model.survival(level)
    assert (np.diff(curve.values) < 0).all()
    assert model.level_of_survival(2, curve.values[1]) == pytest.approx(level)
    assert model.level_of_expectancy(model.life_table(level).ex[0]) == pytest.approx(level)


def test_levels_are_never_extrapolated():
    model = tables("west", "female")
    assert math.isnan(model.level_of_survival(5, 0.9999))
    assert math.isnan(model.level_of_expectancy(19.9))
    with pytest.raises(ValueError, match="between 1 and 25"):
        model.life_table(25.1)


def test_a_coarser_grid_interpolates_between_its_own_levels():
    model = tables("west", "both")
    halfway = (model.survival(11).values[1] + model.survival(15).values[1]) / 2
    assert model.level_of_survival(2, halfway, [11, 15]) == pytest.approx(13)
    assert model.level_of_survival(2, halfway) != pytest.approx(13)


def generated(row):
    model, age = tables(row["family"], row["sex"]), int(row["age"] or 0)
    if row["quantity"] == "level":
        return model.level_of_survival(age, float(row["given"]))
    level = float(row["level"])
    table = model.life_table(level).in_five_year_groups()
    return {
        "survival": lambda: model.survival(level).at(np.array([age]))[0],
        "logit": lambda: logit(model.survival(level).at(np.array([age])))[0],
        "5Lx": lambda: table.nLx[age // 5],
        "survival_ratio": lambda: table.survival_ratios(5)[1][age // 5],
        "open_survival_ratio": lambda: table.survival_ratios(5)[1][-1],
        "birth_survival_ratio": lambda: table.birth_survival_ratio(5),
        "e0": lambda: table.ex[0],
    }[row["quantity"]]()


def test_printed_model_tables(reference):
    with (reference / "coale_demeny_check.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    sound = [row for row in rows if row["status"] == "ok"]
    misses = [
        x for x in sound if not abs(generated(x) - float(x["printed"])) <= float(x["tolerance"])
    ]
    assert len(sound) > 600
    assert misses == []
