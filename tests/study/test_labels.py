"""Labels that say more, or less, than their words suggest."""

import pytest

import reporter
from reporter.study.inspection import tidy_csv, understand
from reporter.study.reading.advice import offered
from reporter.study.tables import Deaths, LiveBirths
from support.tables import counts, reader, refusal, told

AGES = ("0-4", "5-9", "10+")


def by(head, figures):
    rows = (f"{label},{age},{count}\n" for label, count in figures.items() for age in AGES)
    return f"{head},edad,hombres\n{''.join(rows)}"


def first_offer(source):
    with pytest.raises(reporter.InputError) as raised:
        understand(source)
    offer = offered(raised.value.remedy)[0]
    return {offer.key: offer.value}


@pytest.mark.parametrize(
    "total", ["Todas las causas", "001-102 I-XXII.Todas las causas", "All causes (A00-Y98)"]
)
@pytest.mark.parametrize("options", [{}, {"sum_over": ["causa"]}])
def test_all_causes_are_the_total_though_only_some_are_listed(total, options):
    text = by("causa", {total: 90, "Tumores": 20, "Externas": 7})
    assert counts(reader(text, **options), Deaths) == {"male": [90] * 3}


def test_a_place_whose_name_begins_with_all_is_no_total():
    text = by("municipio", {"Todos los Santos": 90, "Otro": 20})
    assert counts(reader(text, sum_over=["municipio"]), Deaths) == {"male": [110] * 3}


def test_codes_of_four_digits_are_added_over_with_their_names():
    text = by("Comuna,Nombre", {"1101,Norte": 5, "1107,Sur": 6})
    assert counts(reader(text, sum_over=["Nombre"]), Deaths) == {"male": [11] * 3}


@pytest.mark.parametrize("children", ["Hijas e hijos", "Hijos e hijas", "Hijos y hijas"])
def test_sons_and_daughters_together_are_both_sexes(children):
    text = f"edad,mujeres,{children} nacidos vivos\n15-19,9,2\n20-24,8,7\n"
    assert tidy_csv(understand(reader(text))).startswith("edad,mujeres,nacidos_vivos\n")


def test_the_totals_of_the_sexes_beside_the_ages_of_both_are_not_used():
    source = reader("Lugar,Total,Hombres,Mujeres,0 a 4,5 a 9,10 y más\nPaís,60,28,32,10,20,30\n")
    assert counts(source) == {"both": [10, 20, 30]}
    assert 'Not used: "Hombres" and "Mujeres"' in told(source)


def test_the_age_offered_for_a_label_out_of_order_is_the_one_that_is_lacking():
    text = "edad,hombres\n1-4,2\n5-9,3\n0,1\nY_OPEN,4\n"
    assert first_offer(reader(text)) == {"columns": {"Y_OPEN": "10+"}}


def test_the_age_offered_for_one_sex_is_that_of_the_other():
    text = "edad,sexo,n\n0-4,H,1\n0-4,M,2\ncinco,H,3\n5-9,M,4\n10+,H,5\n10+,M,6\n"
    assert first_offer(reader(text)) == {"columns": {"cinco": "5-9"}}


def test_a_header_may_begin_with_a_column_of_notes():
    rows = "".join(f"\t{age}\t5\t{n}\n" for age, n in zip(AGES, (9, 8, "Not Known"), strict=True))
    text = f"Notes\tFive-Year Age Groups\tDeaths\tPopulation\n{rows}"
    offer = first_offer(reader(text))
    assert offer == {"columns": {"Population": "ignore"}}
    assert understand(reader(text, **offer)).numbers("defunciones").tolist() == [5] * 3


def test_the_start_and_span_of_a_group_are_no_areas():
    source = reader("AgeGrp,AgeGrpStart,AgeGrpSpan,Total\n0-4,0,5,70\n5-9,5,5,80\n10+,10,-1,90\n")
    assert counts(source) == {"both": [70, 80, 90]}
    assert "not the sum" not in told(source)


def test_births_by_year_are_not_said_to_have_ages():
    text = "Nacimientos\nSexo,2018,2019,2020\nHombres,51,52,53\nMujeres,49,48,47\n"
    assert 'there are 3 sets of figures, by "año"' in refusal(reader(text), LiveBirths)


def test_rates_of_the_childbearing_ages_need_no_sex():
    source = reader("edad,fecundidad\n" + "".join(f"{x}-{x + 4},0.1\n" for x in range(15, 50, 5)))
    understand(source)
    assert "No sex" not in told(source)


def test_several_labels_may_share_the_first_field_of_a_file_with_tabs():
    rows = (f"{sex},{age},ES\t7 \t{n} p\n" for sex, n in (("F", 3), ("M", 4)) for age in AGES)
    text = f"sex,age,geo\t2018 \t2019 \n{''.join(rows)}"
    assert counts(reader(text, where={"anio": 2019})) == {"male": [4] * 3, "female": [3] * 3}
