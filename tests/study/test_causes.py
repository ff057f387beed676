"""One table of deaths by cause, in the layouts that offices give it."""

import pytest

from reporter import InputError
from reporter.study.decoding import DataFile
from reporter.study.inspection import tidy_csv
from reporter.study.reading import Reader
from reporter.study.schema import ReadingOptions
from reporter.study.tables import Deaths, DeathsByCause

AGES = ["0", "1-4", "5-14", "15-59", "60+"]
MEN = {"Muertes violentas": [0, 2, 7, 90, 11], "Tumores": [1, 0, 3, 41, 230]}
MEN |= {"Las demás": [60, 13, 5, 77, 610]}
WOMEN = {cause: [x // 2 for x in counts] for cause, counts in MEN.items()}
TRUTH = {"male": MEN, "female": WOMEN}


def with_total(causes, name="Total"):
    return {name: [sum(x) for x in zip(*causes.values(), strict=True)], **causes}


def long(head="causa", total=None, before=lambda cause: ""):
    men, women = (with_total(x, total) if total else x for x in (MEN, WOMEN))
    rows = (
        f"{before(cause)}{cause},{age},{men[cause][n]},{women[cause][n]}\n"
        for cause in men
        for n, age in enumerate(AGES)
        if men[cause][n]
    )
    return f"{head},edad,hombres,mujeres\n{''.join(rows)}"


def causes_across():
    rows = (
        f"{sex},{age},{','.join(str(x[n]) for x in with_total(own).values())}\n"
        for sex, own in (("Hombres", MEN), ("Mujeres", WOMEN))
        for n, age in enumerate(AGES)
    )
    return f"sexo,edad,Total,{','.join(MEN)}\n{''.join(rows)}"


def causes_under_sexes():
    columns = [*MEN.values(), *WOMEN.values()]
    rows = (
        f"{age},{sum(x[n] for x in columns)},{','.join(str(x[n]) for x in columns)}\n"
        for n, age in enumerate(AGES)
    )
    return f",Total,Hombres,,,Mujeres,,\nEdad,,{','.join([*MEN, *WOMEN])}\n{''.join(rows)}"


def ages_across():
    rows = (
        f"{cause},{sex},{','.join(map(str, counts))}\n"
        for sex, own in (("Hombres", MEN), ("Mujeres", WOMEN))
        for cause, counts in with_total(own, "Todas las causas").items()
    )
    return f"Motivo,Sexo,{','.join(AGES)}\n{''.join(rows)}"


def by(head, *labels, **keys):
    parts = [long(f"{head},causa", before=lambda _cause, x=x: f"{x},", **keys) for x in labels]
    return parts[0] + "".join(part.partition("\n")[2] for part in parts[1:])


def reader(text, **options):
    return Reader(DataFile("causas.csv", text.encode()), ReadingOptions(**options))


def counts(source, times=1):
    table = DeathsByCause.read(source)
    assert table.ages.tolist() == [0, 1, 5, 15, 60]
    return {
        sex: dict(zip(table.causes, (own / times).tolist(), strict=True))
        for sex, own in table.counts.items()
    }


LAYOUTS = {
    "with rows missing": long(),
    "under any head": long("motivo"),
    "with a total": long(total="Total"),
    "with all causes": long("Lista 6/67", total="Todas las causas"),
    "with codes": long("cie,descripcion", before=lambda x: f"C{len(x)},"),
    "in chapters": long("capitulo,causa", before=lambda x: f"Capítulo {'AB'['v' in x]},"),
    "causes across": causes_across(),
    "causes under sexes": causes_under_sexes(),
    "ages across": ages_across(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_counts(layout):
    assert counts(reader(LAYOUTS[layout])) == TRUTH


def test_rows_are_chosen_and_added_like_any_others():
    years = by("anio", 2019, 2020, total="Total")
    assert counts(reader(years, where={"anio": 2020})) == TRUTH
    assert counts(reader(years, sum_over=["anio"]), times=2) == TRUTH
    assert counts(reader(by("region", "Norte", "Sur"), area="Sur")) == TRUTH
    some = counts(reader(long(), where={"causa": ["Tumores", "Las demás"]}))
    assert list(some["male"]) == ["Tumores", "Las demás"]


def test_codes_may_stand_for_the_causes():
    text = long()
    for number, cause in enumerate(MEN, start=1):
        text = text.replace(cause, str(number))
    codes = {"causa": {str(number): cause for number, cause in enumerate(MEN, start=1)}}
    assert counts(reader(text, codes=codes)) == TRUTH
    assert list(counts(reader(text))["male"]) == ["1", "2", "3"]


def test_a_cause_of_other_years_has_no_deaths():
    source = reader(by("anio", 2019, 2020) + "2020,COVID-19,60+,80,50\n", where={"anio": 2019})
    assert counts(source)["male"] == MEN | {"COVID-19": [0] * 5}
    assert any("COVID-19" in note.text() for note in source.notes)


def test_a_group_of_causes_is_not_counted_with_its_members():
    group = [a + b for a, b in zip(MEN["Muertes violentas"], MEN["Tumores"], strict=True)]
    causes = {"Grupo": group, **MEN}
    rows = (f"{x},{age},{y[n]}\n" for x, y in causes.items() for n, age in enumerate(AGES))
    assert counts(reader("causa,edad,hombres\n" + "".join(rows))) == {"male": MEN}


def test_an_areas_extract_reads_back_as_causes_and_as_deaths():
    whole = reader(by("region", "Norte", "Sur") + "Norte,Paludismo,0,3,1\n")
    south = whole.for_area("region", "Sur", ReadingOptions())
    assert counts(south)["male"] == MEN | {"Paludismo": [0] * 5}
    extract = tidy_csv(south.everything_read())
    assert counts(reader(extract)) == counts(south)
    assert Deaths.read(reader(extract)).by_sex["male"].counts.tolist() == with_total(MEN)["Total"]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (long(total="Total").replace("Tumores,60+,230", "Tumores,60+,200"), "add up to 821"),
        (causes_under_sexes().replace("60+,1276", "60+,1376"), "their total says 1.376"),
        (long().replace("41,20", "-41,20"), "negative"),
        (long().replace("41,20", "...,20"), "not available"),
        ("edad,hombres\n0,5\n1-4,3\n5+,90\n", "two causes"),
        ("causa,edad,hombres\nTumores,0,5\nTumores,1-4,3\nTumores,5+,90\n", "two causes"),
        (by("anio", 2019, 2020), "2 sets of figures"),
        (by("seguro", "Sí", "Ninguno").replace("causa", "motivo"), 'any of "seguro" and "motivo"'),
    ],
)
def test_a_doubtful_table_is_refused(text, told):
    with pytest.raises(InputError, match=told):
        DeathsByCause.read(reader(text))


def test_a_total_by_another_name_is_not_taken_for_a_cause():
    text = long(total="A00-Y98")
    assert counts(reader(text)) == TRUTH
    with pytest.raises(InputError, match="may be their total"):
        counts(reader(text.replace("A00-Y98,60+,851", "A00-Y98,60+,852")))
