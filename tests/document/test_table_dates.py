"""A table is printed under the years of its own deaths, where a study has several."""

import re

from support.causes import hazards, life_table, register
from support.studies import HEADER

TABLES = {
    **register("1", hombres=hazards(infections=3), mujeres=hazards(infections=2)),
    **register("2", hombres=hazards(), mujeres=hazards(violence=0.2)),
}
BOTH = life_table("1") + life_table("2")


def dated(study, estimates, period, *dates):
    folder = study(estimates, **{name: x for name, x in TABLES.items() if name[0] != "c"})
    folder.edit(re.search(r"period = .*", HEADER)[0], f'period = "{period}"')
    for number, date in enumerate(dates, 1):
        folder.edit(f"[data.d{number}]", f'[data.d{number}]\nperiod = "{date}"\nyears = 1')
    return folder


def text_of(folder):
    return re.sub(r"\s+", " ", re.sub(r"<[^>]+>", "", folder.html()))


def test_tables_of_two_dates_are_told_apart_by_them_and_are_no_rivals(study):
    text = text_of(dated(study, BOTH, "1990-2020", "1990", "2020"))
    assert ", en 2020, se estima" in text
    assert "mortalidad: defunciones registradas, 1990" in text
    assert "masculina (defunciones registradas, 1990) " in text
    assert "tasas anuales sin corregir, 1990 " in text
    assert not re.search(r"(masculina|corregir)[^|]{0,35}1990-2020", text)
    assert "dan para 1990 una esperanza" in text
    assert "según cada tabla" not in text


def test_an_opened_table_has_its_originals_date_and_a_triennium_its_middle_year(study):
    opened = '[estimate.c]\nmethod = "complete-life-table"\nlife_table = "t1"\nopen_age = 80\n'
    folder = dated(study, BOTH + opened, "2020", "1990", "2019-2021")
    text = text_of(folder.edit("[report]", '[report]\nheadline = "t2"'))
    assert ", en 2020, se estima" in text
    assert "Las tablas completas de mortalidad, 1990" in text
    assert re.search(r"completa de mortalidad masculina[^,]*, 1990", text)


def test_deaths_with_no_date_in_a_long_period_are_asked_for_one(study):
    assert "and its period" in dated(study, BOTH, "1990-2020").warnings()
