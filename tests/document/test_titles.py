"""Titles have one form, and the índice lists no two exhibits alike."""

import pytest
from markupsafe import Markup

from reporter.document.cuadro import Cuadro
from reporter.document.model import Shown
from reporter.document.outline import Location, phrase_of
from reporter.document.spanish import count, tally
from reporter.document.titles import title_of, told_apart, with_dates_last


def cuadro(**keys):
    return Cuadro(subject="tasas", columns=[], source=Markup(), **keys)


@pytest.mark.parametrize(
    ("scope", "title"),
    [
        (None, "Sur (zona): tasas, 1976"),
        ("Sur (zona), 1950 y 2010", "Sur (zona): tasas, 1950 y 2010"),
        ("Sur (zona), 2030-2050", "Sur (zona): tasas, 2030-2050"),
        ("Sur (zona), 1950, modificada", "Sur (zona), 1950, modificada: tasas"),
        ("Norte, 1950", "Norte, 1950: tasas"),
    ],
)
def test_the_years_of_the_studys_place_end_a_title(scope, title):
    exhibit = with_dates_last(cuadro(scope=scope), "Sur (zona)")
    assert title_of(exhibit, "Sur (zona)", "1976") == title


@pytest.mark.parametrize(
    ("periods", "units", "listed"),
    [
        (["1961", "1971"], ["", ""], ["Tasas (1961)", "Tasas (1971)"]),
        (["1961"] * 2, ["Alta. Años", "<Baja>. Años"], ["Tasas (Alta)", "Tasas (&lt;Baja&gt;)"]),
        (["1961"] * 2, ["Años"] * 2, ["Tasas (capítulo 1)", "Tasas (anexo B)"]),
        (["1961"], ["Años"], ["Tasas"]),
    ],
)
def test_the_indice_tells_namesakes_apart(periods, units, listed):
    blocks = [Shown(cuadro(unit=y), x, 1, Markup()) for x, y in zip("ab", units, strict=False)]
    places = {"a": "capítulo 1", "b": "anexo B"}
    apart = told_apart(blocks, dict(zip("ab", periods, strict=False)), places)
    assert [x.short_title for x in apart] == listed


@pytest.mark.parametrize(
    ("numbers", "cited"),
    [
        ("3.1 3.2 3.3 3.4", "secciones 3.1 a 3.4"),
        ("3.1 3.2 3.3", "secciones 3.1, 3.2 y 3.3"),
        ("3.1 3.2 3.4 3.5", "secciones 3.1, 3.2, 3.4 y 3.5"),
        ("3.1 3.2 4.3 4.4", "secciones 3.1, 3.2, 4.3 y 4.4"),
    ],
)
def test_a_run_of_sections_is_cited_by_its_ends(numbers, cited):
    phrase = phrase_of([Location(x) for x in numbers.split()])
    assert " ".join(phrase.html.striptags().split()) == cited


def test_a_count_takes_the_form_of_the_one_beside_it():
    assert [count(6, beside=x) for x in (20, 30)] == ["seis", "6"]
    assert [tally(1, 18), tally(1, 22), tally(0, 22)] == ["uno", "1", "ninguno"]
