"""The text of a volume, composed in memory."""

import re
from dataclasses import replace

import numpy as np
import pytest

from reporter.demography import inequality, topals
from reporter.document.volume.composing import compose_volume
from reporter.document.volume.cuadros import Cuadros
from reporter.publish.geometry import PAPERS
from reporter.publish.pagination import paginate
from reporter.series.running import unsummed
from support.branches import unreached
from support.series import BY_REGION, SERIES, study, tables, text_of, volume_of, with_map, without
from support.small_areas import LIMITS, TOPALS, area_tables, expected, true_e0
from support.studies import Folder, groups, table

DIRECT = TOPALS.replace("topals", "registered-deaths")
REGION = {x: y for x, y in area_tables().items() if x.startswith("r")}


def alike(count, size, level=1.0, first=0):
    return {f"{n:02}": (f"Área {n}", "Una", size, level) for n in range(first, first + count)}


def regions(path):
    return with_map(study(path), ["1", "02", "03", "04", "05", "99"])


def equal_areas(path):
    folder = study(
        path, TOPALS + SERIES, **tables(alike(46, 4000) | alike(1, 9e5, first=50), False)
    )
    return folder.edit("[data.p]", 'scope = "Todo es sintético."\n[data.p]')


def twins(path):
    text = f"{DIRECT}completeness = 0.9\n{BY_REGION}[series.area.00.estimate.t]\nradix = 1000"
    folder = study(path, text, **tables(alike(2, 1e6), seeded=False))
    return with_map(folder.edit('"p.csv"', '"p.csv"\nconfidential = true'), ["00", "01", "8", "9"])


def close_areas(path):
    own = (
        'standard_population = "rp"\nstandard_deaths = "rd"\nprior_deaths = 0\ncompleteness = "c"\n'
    )
    balance = '[estimate.c]\nmethod = "growth-balance"\npopulation = "p"\ndeaths = "d"\n'
    areas = alike(4, 30_000) | {"07": ("Otra", "Una", 30_000, 1.1)}
    return study(path, balance + TOPALS + own + SERIES, **tables(areas, False), **REGION)


def five_years_for_one(path):
    areas = alike(31, 9000) | {"40": ("Sana", "Otra", 5e4, 1)}
    people, deaths = tables(areas, False)["p"], tables(areas | alike(31, 45_000), False)["d"]
    text = DIRECT + 'sexes = ["female"]\n' + BY_REGION
    return study(path, text, p=people, d=deaths)


def one_region_astray(path):
    areas = {
        "1": ("A", "Este", 5e5, 1),
        "2": ("B", "Oeste", 5e5, 1.02),
        "3": ("C", "Sur", 1e5, 0.2),
    }
    texts = tables(areas | {"4": ("D", "Sur", 1e4, 1), "5": ("E", "Sur", 1e4, 1)}, False)
    folder = study(path, DIRECT + BY_REGION, p=texts["p"], d=without(texts["d"], ("4,", "5,")))
    return with_map(folder, ["1", "2", "3"])


def given_survivors(path):
    ages = np.array([1, *range(5, 90, 5)])
    rows = [
        f"{x},{y},{np.exp(-z * (0.03 + (y / 75) ** 5)):.6f}"
        for x, z in (("A", 1), ("B", 1.2))
        for y in ages
    ]
    text = '[estimate.t]\nmethod = "life-table"\nsurvival = "s"\n[series]\ncolumn = "zona"'
    return Folder.write(path / "s", text, s="\n".join(["zona,edad,lx", *rows]))


def no_life_table(path):
    rows = table(groups(0, 90, 1), hombres=range(2000, 180, -20), mujeres=range(2000, 180, -20))
    head, *lines = rows.splitlines()
    text = '[estimate.q]\nmethod = "age-quality"\npopulation = "p"\n[series]\ncolumn = "zona"'
    return Folder.write(path / "s", text, p="\n".join([f"zona,{head}", *(f"A,{x}" for x in lines)]))


def all_fail(path):
    return study(path, DIRECT + "open_age = 100\n" + SERIES)


CASES = {
    regions: (
        [
            "de las áreas de su región",
            "señala un área",
            "En el mapa falta un área",
            "un código que",
        ],
        ["en Omisa", "provisional"],
    ),
    equal_areas: (["El azar basta", "ocho de cada diez", "Las más bajas"], ["Anexo A. Tablas"]),
    twins: (
        ["es en todas de", "2 códigos", "no son confidenciales", "salvo las opciones"],
        ["TOPALS"],
    ),
    close_areas: (["ese orden es incierto", "que indicó el analista"], ["ficticias", "Peso"]),
    five_years_for_one: (["provisionales", "la única área", "las más pobladas"], ["va de"]),
    one_region_astray: (["con resultado aceptable", "en 2 áreas", "faltan 2 áreas"], ["en Sur"]),
    given_survivors: (["no da intervalos", "No se presenta una tabla del conjunto"], ["Población"]),
    no_life_table: (["a un área de", "No hay áreas con resultados"], ["esperanza de vida al"]),
    all_fail: (["no pudo completarse en 6 áreas", "datos terminan"], ["Resultados por área"]),
}


def test_each_volume_says_what_is_true_of_it_and_every_branch_is_reached(tmp_path):
    faults = []
    for case, (says, never) in CASES.items():
        (path := tmp_path / case.__name__).mkdir()
        text = text_of(volume_of(case(path)))
        (path / "volume.txt").write_text(text, encoding="utf-8")
        faults += [(case.__name__, "lacks", x) for x in says if x not in text]
        faults += [(case.__name__, "has", x) for x in never if x in text]
        faults += re.findall(
            r"\w\.(?:csv|toml)|[a-z]_[a-z]|\b(?:the|and|male|both)\b",
            text.partition("# Bibliografía")[0],
        )
    assert faults + unreached("volume.html") == []


def test_the_whole_is_the_sum_and_the_areas_go_by_region_and_name(tmp_path):
    volume = volume_of(study(tmp_path))
    people = [x.figures["both"]["population"] for x in (volume.whole, *volume.regions)]
    assert (
        people[0] == sum(people[1:]) == sum(x.figures["both"]["population"] for x in volume.areas)
    )
    south = volume.regions[1].figures["female"]["e0"]
    assert south == pytest.approx(true_e0("female", 0.81), abs=0.8)
    listed = text_of(volume).partition("por región y área")[2]
    assert re.findall(r"(\w+) \(0\d\)", listed) == [
        "Aldea",
        "Omisa",
        "Peña",
        "Capital",
        "Nube",
        "Ñandú",
    ]


def test_the_inequality_does_not_depend_on_the_confidence_of_the_intervals(tmp_path):
    draws = '[estimate.r]\nmethod = "resampling"\ntarget = "t"\ndraws = 40\nconfidence = 50\n'
    text = f'{DIRECT}sexes = ["male"]\n{draws}{SERIES}'
    # The areas have one mortality, so narrower intervals must not make them unequal.
    volume = volume_of(study(tmp_path, text, **tables(alike(6, 60_000))))
    assert volume.among("e0_spread_lower") == 0
    assert "intervalo de confianza del 50 por ciento" in text_of(volume)


def test_a_sum_that_fails_is_told_only_if_no_area_fails_alike(tmp_path):
    assert unsummed(volume_of(all_fail(tmp_path))) == []
    (told,) = unsummed(volume_of(given_survivors(tmp_path)))
    assert "problems.csv" in told.text()


def test_the_cover_keeps_the_subtitle_of_the_study(tmp_path):
    folder = study(tmp_path).edit("[report]\n", '[report]\nsubtitle = "Datos sintéticos"\n')
    assert compose_volume(volume_of(folder)).report.subtitle == "Datos sintéticos"


def test_a_very_long_list_has_both_sexes_together(tmp_path):
    volume = volume_of(study(tmp_path, TOPALS + SERIES))
    listed = Cuadros(replace(volume, areas=list(volume.areas) * 400), "").areas()
    (results,) = (column for column in listed.columns if column.span)
    assert results.head == "Ambos sexos; peso"
    assert re.fullmatch(r"\d+,\d\s\(\d+,\d-\d+,\d\); \d+\s%", results.cells[0].text)
    assert "cada sexo" in listed.remark


@pytest.mark.parametrize("spread", [0.05, 0.15])
def test_the_inequality_is_that_of_the_true_values_in_spite_of_chance_and_the_pull(spread):
    def infant(_rate):
        return 0.14

    limits = np.append(LIMITS, [85, 90, 95])  # An earlier open group draws the areas together.
    random, (people, deaths) = np.random.default_rng(3), expected("female", 1e7, 1, limits)
    standard = topals.standard_of(topals.Counts(limits, deaths, people), infant)
    model, rows = topals.life_table(standard, infant), []
    for level, size in random.lognormal((0, 8.7), (spread, 1), (400, 2)):
        people, deaths = expected("female", size, level, limits)
        area = topals.Counts(limits, random.poisson(deaths) * 1.0, people)
        fit = topals.fit(area, standard, model.nLx, [0, 1, 10, 20, 40, 70], 1, 40)
        e0, error = (
            topals.life_table(fit.log_rates, infant).ex[0],
            topals.expectancy_errors(fit, infant, limits[:1])[1][0],
        )
        rows.append(
            (e0, error, model.ex[0], 1 - 40 / (fit.expected.sum() + 40), true_e0("female", level))
        )
    *estimates, truth = np.transpose(rows)
    found = inequality.true_spread(*inequality.unpulled(*estimates))
    assert found.lower <= truth.std() <= found.upper


def test_a_region_that_goes_on_to_another_page_is_named_again(tmp_path):
    volume = volume_of(study(tmp_path))
    document = compose_volume(replace(volume, areas=list(volume.areas) * 30))
    listed = [x for x in document.exhibits("Cuadro") if x.anchor == "areas"]
    first, *later = paginate(listed, PAPERS["letter"], {})
    assert first.resumed_panel is None
    assert [x.resumed_panel for x in later] == [
        "Norte" if x.rows.start < 90 else "Sur" for x in later
    ]
    assert {x.resumed_panel for x in later} == {"Norte", "Sur"}
