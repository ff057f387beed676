"""Every option that a message offers, pasted as it is written, gets further."""

import re
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reporter
from reporter.study.inspection import understand
from reporter.study.schema import ReadingOptions
from reporter.study.tables import Deaths, Survivors
from support.tables import CASES, FORMS, counts, reader, refusal, workbook

KEY = re.compile(rf"\b({'|'.join(ReadingOptions.model_fields)}) = ")


def offers(remedy):
    """Yield each option in a remedy: the shortest text after a key that is valid TOML."""
    for found in KEY.finditer(remedy):
        for end in range(found.end() + 1, len(remedy) + 1):
            if not remedy[end : end + 1].isdigit():
                try:
                    yield tomllib.loads(remedy[found.start() : end])
                    break
                except tomllib.TOMLDecodeError:
                    continue
        else:
            pytest.fail(f"not TOML: {remedy[found.start() :]}")


def follow(content, read, options, depth=0):
    """Follow every offer to a table or to a message that offers none, and count the tables."""
    try:
        read(reader(content, **options))
    except reporter.InputError as error:
        refused = error
    else:
        return 1
    assert depth < 5, refused
    found = list(offers(refused.remedy.text()))
    assert list(offers(refused.remedy.text("es"))) == found
    tables = 0
    for offer in found:
        assert options | offer != options, refused
        own = follow(content, read, options | offer, depth + 1)
        assert own, f"{offer} leads nowhere, after: {refused}"
        tables += own
    return tables


TEXTS = {
    "decimal": "edad;hombres\n0-4;1.234\n5+;12345\n",
    "unit": "edad,hombres\n0-4,302.15\n5+,4.095\n",
    "no header": "0-4,10,20\n5+,30,40\n",
    "a code for unknown ages": "edad,hombres\n0-4,1\n5+,2\n999,3\n",
    "no open group": "edad,hombres\n0,1\n1,2\n2,3\n",
    "a third code of sex": "sexo,edad,n\n" + "".join(f"{x},0-4,1\n{x},5+,2\n" for x in (1, 2, 9)),
    "a lone m, and areas": "zona,edad,m\na,0-4,1\na,5+,2\nb,0-4,1\nb,5+,2\n",
    "odd labels": 'a "b",edad,h\n"x ""y""",0-4,1\n"x ""y""",5+,2\nz \\ / w,0-4,1\nz \\ / w,5+,2\n',
    "sparse areas": "zona,edad,h\na,0-4,1\na,5-9,1\na,10+,2\nb,5-9,1\nb,10+,2\n",
    "a part of the row above": "edad,hombres\n0,9\nde ellos neonatales,5\n1-4,2\n5+,3\n",
    "two odd ages": "edad,hombres\n0-4,1\ncinco,2\n10-14,3\nresto,4\n",
    "heads of no known sex": "edad,caballeros,damas\n0-4,1,2\n5+,3,4\n",
    "one sex twice": "edad,hombres,varones\n0-4,1,2\n5+,3,4\n",
    "sheets": workbook(**{x: [["edad", "H"], ["0-4", 1], ["5+", 2]] for x in ("año 1 ", "año 2")}),
}
FILES = [
    *(
        FORMS / "refused" / f"{x}.csv"
        for x in ("missing-group", "total-disagrees", "lone-m-column")
    ),
    FORMS / "refused/two-areas-none-chosen.csv",
    CASES / "coded-area-and-sex.csv",
    CASES / "occurrence-by-registration.csv",
    CASES / "ages-across-total-per-sex.xlsx",
    CASES / "three-sheets-by-sex.xlsx",
    CASES / "numbered-age-labels.csv",
    CASES / "sparse-old-ages.csv",
    CASES / "accents-in-titles.csv",
]


@pytest.mark.parametrize("name", [*TEXTS, *FILES], ids=lambda x: getattr(x, "name", x))
def test_each_offer_leads_to_a_table(name):
    content = TEXTS.get(name, name)
    with pytest.raises(reporter.InputError):
        Deaths.read(reader(content)) if name != "unit" else understand(reader(content))
    assert follow(content, understand if name == "unit" else Deaths.read, {})


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("edad,v1\n0-5,1\n5-9,2\n10+,3\n", {"v1": "hombres"}),
        ("edad,hombres\n0-4,1\nxx,2\n10+,3\n", {"xx": "cinco"}),
        ("a,b\n0-4,1\ncinco,2\n10+,3\n", ["edad", "hombres"]),
        ("a,b\n0-4,1\n5+,3\n", ["edad", "M"]),
    ],
    ids=["an overlap", "a label already renamed", "an age under listed heads", "a listed head"],
)
def test_an_offer_keeps_what_columns_already_says(text, columns):
    with pytest.raises(reporter.InputError) as raised:
        Deaths.read(reader(text, columns=columns))
    first = next(offers(raised.value.remedy.text()))
    table = Deaths.read(reader(text, **{"columns": columns} | first))
    assert len(table.by_sex) == 1
    assert "both" not in table.by_sex


@pytest.mark.parametrize(
    ("labels", "ages"),
    [
        (range(1, 11), ["0", "1-4", *(f"{x}-{x + 9}" for x in range(5, 75, 10)), "75+"]),
        (["Niños", "Adultos", "Mayores"], ["0-14", "15-64", "65+"]),
        (["Lactantes", "Preescolares", "5-9", "10+"], ["0", "1-4"]),
    ],
    ids=["numbered", "in words", "the first two in words"],
)
def test_the_ages_that_codes_stand_for_are_never_guessed(labels, ages):
    text = "edad,hombres\n" + "".join(f"{x},7\n" for x in labels)
    (offer,) = offers(refusal(reader(text), Deaths))
    assert "codes does not say what" in refusal(reader(text, **offer), Deaths)
    codes = dict(zip(offer["codes"]["edad"], ages, strict=True))
    assert counts(reader(text, codes={"edad": codes}), Deaths) == {"male": [7] * len(labels)}


def test_figures_that_are_not_counts_are_not_offered_a_sum():
    text = "zona,edad,lx\na,0,1\na,5,0.9\nb,0,1\nb,5,0.8\n"
    assert follow(text, Survivors.read, {}) == 2


LABELS = {
    "anio": ["2018", "2019", "2020"],
    "reg": ["2019", "2020"],
    "area": ["1", "2"],
    "Causa de muerte": ["Tumores", "Otras / mal definidas", "Total"],
    "": ["Norte", "Sur"],
}


@settings(max_examples=25)
@given(st.data(), st.lists(st.sampled_from(list(LABELS)), min_size=1, max_size=3, unique=True))
def test_the_offers_for_any_dimensions_lead_to_a_table(data, names):
    combination = st.tuples(*(st.sampled_from(LABELS[name]) for name in names))
    areas = data.draw(st.lists(combination, min_size=2, max_size=5, unique=True))
    sexes = data.draw(st.sampled_from([("H", "M"), ("1", "2")]))
    rows = [(*x, sex, age, "3") for x in areas for sex in sexes for age in ("0-4", "5-9", "10+")]
    text = "\n".join(map(",".join, [(*names, "sexo", "edad", "casos"), *rows]))
    assert follow(text, Deaths.read, {})
