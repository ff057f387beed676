"""Each shipped study against the figures that its publication's raw data give."""

import csv

import pytest

import reporter
from support.studies import SALVADOR, SHIPPED

REGENERATED = [folder for folder in SHIPPED if (folder / "published.csv").exists()]


@pytest.mark.parametrize("folder", REGENERATED, ids=lambda folder: folder.name)
def test_every_expected_figure_is_met_within_its_tolerance(folder):
    results = reporter.estimate(folder)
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


@pytest.mark.parametrize(("sex", "e0"), [("male", 53.686), ("female", 56.614), ("both", 55.114)])
def test_el_salvador_life_expectancy(sex, e0):
    value = reporter.estimate(SALVADOR).value("life-table", "ex", sex=sex, age=0)
    assert value == pytest.approx(e0, abs=0.0005)


def test_el_salvador_report_has_a_counterpart_of_each_exhibit(published):
    text = " ".join(page.text for page in published(SALVADOR).pages[4:])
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
        "PROBABILIDADES DE MORIR, POR SEXO Y EDAD",
        "LOGITOS Y SOBREVIVIENTES AJUSTADOS, PARTE 4 DE 4",
        "POBLACIÓN MASCULINA CENSADA Y PROYECTADA",
    ):
        assert subject in text
