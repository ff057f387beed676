"""Each shipped study against the figures that its publication's raw data give."""

import csv

import pytest

from support.reading import plain
from support.studies import BAJA_CALIFORNIA, COSTA_RICA, NICARAGUA, PANAMA, SALVADOR, SHIPPED

REGENERATED = [folder for folder in SHIPPED if (folder / "published.csv").exists()]


@pytest.mark.parametrize("folder", REGENERATED, ids=lambda folder: folder.name)
def test_every_expected_figure_is_met_within_its_tolerance(published, folder):
    results = published(folder).results
    with (folder / "published.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["expected"]]
    misses = []
    for row in rows:
        age = int(row["age"]) if row["age"] else None
        value = results.value(
            row["estimate"], row["quantity"], sex=row["sex"], age=age, variant=row["variant"]
        )
        if not abs(value - float(row["expected"])) <= float(row["tolerance"]):
            misses.append((row, value))
    assert len(rows) > 200
    assert misses == []


@pytest.mark.parametrize(
    ("folder", "estimate", "sex", "e0"),
    [
        (SALVADOR, "life-table", "male", "53.686"),
        (SALVADOR, "life-table", "female", "56.614"),
        (SALVADOR, "life-table", "both", "55.114"),
        (COSTA_RICA, "life-table", "male", "62.96"),
        (PANAMA, "table-c", "female", "68.13"),
        (PANAMA, "table-q", "male", "63.92"),
        (NICARAGUA, "life-table-logit", "female", "45.163"),
        (NICARAGUA, "life-table-mortara", "female", "48.005"),
        (NICARAGUA, "life-table-data", "female", "45.374"),
        (BAJA_CALIFORNIA, "definitive", "male", "65.464"),
        (BAJA_CALIFORNIA, "definitive", "female", "69.394"),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_headline_life_expectancy(published, folder, estimate, sex, e0):
    value = published(folder).results.value(estimate, "ex", sex=sex, age=0)
    assert f"{value:.{len(e0) - 3}f}" == e0


def test_el_salvador_report_has_a_counterpart_of_each_exhibit(published):
    text = plain(published(SALVADOR).html.partition("<main>")[2]).upper()
    for subject in (
        "ÍNDICE DE SOBREMORTALIDAD MASCULINA, POR EDAD",
        "DIFERENCIA ENTRE EL LOGITO MASCULINO Y EL FEMENINO",
        "AJUSTE POR MÍNIMOS CUADRADOS DE LA RELACIÓN ENTRE LOS SEXOS",
        "HOMBRES QUE SOBREVIVEN AL PRIMER AÑO",
        "MUJERES, HIJOS NACIDOS VIVOS E HIJOS SOBREVIVIENTES",
        "ESTIMACIÓN DE LA MORTALIDAD EN LA NIÑEZ",
        "POBLACIÓN ESTACIONARIA MASCULINA",
        "POBLACIÓN ESTACIONARIA FEMENINA",
        "VARIAS TABLAS ESTÁNDAR",
        "TABLA ABREVIADA DE MORTALIDAD MASCULINA",
        "TABLA ABREVIADA DE MORTALIDAD FEMENINA",
        "TABLA ABREVIADA DE MORTALIDAD DE AMBOS SEXOS",
        "SEGÚN OTRAS FUENTES",
        "EFECTO DE LOS DOS PARÁMETROS",
        "EN FUNCIÓN DEL LOGITO FEMENINO",
        "OBSERVADO Y AJUSTADO, POR EDAD",
        "LOGITOS MASCULINOS EN FUNCIÓN DE LOS FEMENINOS",
        "LOS DEL ESTÁNDAR Y AJUSTE ADOPTADO",
        "RELACIONES DE SUPERVIVENCIA DE LOS HOMBRES",
        "RELACIONES DE SUPERVIVENCIA DE LAS MUJERES",
        "TASAS DE MORTALIDAD, POR SEXO Y EDAD",
        "LOGITOS Y SOBREVIVIENTES AJUSTADOS, PARTE 4 DE 4",
        "POBLACIÓN MASCULINA CENSADA Y PROYECTADA",
    ):
        assert subject in text
