import string

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from reporter.messages import SPANISH_CATALOGUE, _, join_words, locale_language, spanish_catalogue
from reporter.numerals import spanish_number
from support.studies import ROOT


@pytest.fixture(scope="module")
def catalogue():
    with SPANISH_CATALOGUE.open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file) if entry.id and not entry.fuzzy}


def test_the_spanish_catalogue_has_every_message_and_no_other(catalogue):
    found = extract_from_dir(ROOT / "reporter", keywords={"_": None})
    assert {entry[2] for entry in found} == {key for key, text in catalogue.items() if text}


def test_we_read_the_catalogue_as_babel_does(catalogue):
    assert {key: text for key, text in spanish_catalogue().items() if key} == catalogue


def test_a_translation_has_the_fields_of_its_message(catalogue):
    def fields(template):
        return {part[1:3] for part in string.Formatter().parse(template) if part[1]}

    assert [key for key, text in catalogue.items() if fields(key) != fields(text)] == []


def test_numbers_and_lists_follow_the_language():
    message = _("{ages} {value:,.1f}", ages=[1, 5, 10], value=-1234.56)
    assert message.text("en") == "1, 5 and 10 -1 234.6"
    assert message.text("es") == "1, 5 y 10 −1\xa0234,6"
    assert join_words(["nacidos", "hijos"], "es") == "nacidos e hijos"


@pytest.mark.parametrize(
    ("value", "decimals", "text"),
    [(5368575.2, 0, "5\xa0368\xa0575"), (-0.7311, 4, "−0,7311"), (-0.00004, 4, "0,0000")],
)
def test_spanish_figures(value, decimals, text):
    assert spanish_number(value, decimals) == text


@pytest.mark.parametrize(
    ("locale", "language"), [("es_SV.UTF-8", "es"), ("es", "es"), ("et_EE", "en"), ("C", "en")]
)
def test_the_language_follows_the_locale(monkeypatch, locale, language):
    monkeypatch.delenv("LANGUAGE")
    monkeypatch.setenv("LC_ALL", locale)
    assert locale_language() == language
