"""An erratum of reading touches the tables that its rule changes, and no others."""

import pytest

from reporter.archive import errata
from support.branches import estimated
from support.prose_cases import Case

BIRTHS = "edad,nacimientos\n15-19,100\n20-24,300\n25-29,250\n30-34,150\n35-39,80\n40-44,20\n"
PARENTS = '[estimate.e]\nmethod = "parents-age"\nmothers = "t"'
REGISTER = '[estimate.e]\nmethod = "registered-deaths"\npopulation = "p"\ndeaths = "t"'
ADULTS = "".join(f"{x}-{x + 4},{x}\n" for x in range(5, 80, 5)) + "80+,300\n"
PEOPLE = "".join(f"{x}-{x + 4},5000\n" for x in range(5, 80, 5)) + "80+,2000\n"
HEAD = "edad,mujeres\n"


def across(closed, last):
    heads = [closed.format(*x) for x in [(0, 0), (1, 4), *((x, x + 4) for x in range(5, 80, 5))]]
    return f"Código,Zona,{','.join(heads)},{last}\n1,Norte{',30' * 17},300\n"


@pytest.mark.parametrize(
    ("estimate", "table", "corrected"),
    [
        (PARENTS, "Nacimientos de 2010\n" + BIRTHS, None),
        (PARENTS, BIRTHS + "45,2\n46,1\n47+,1\n", "an open group"),
        (REGISTER, f"{HEAD}0,30\n1-4,8\n{ADULTS}", None),
        (REGISTER, f"{HEAD}0 meses,20\n1 a 11 meses,10\n1-4,8\n{ADULTS}", "ages in days"),
        (REGISTER, f"Sexo: mujeres\nedad,defunciones\n0,30\n1-4,8\n{ADULTS}", "a row that"),
        (REGISTER, f"{HEAD}0,30\n1-4,8\n{ADULTS.replace('80+', '80 a más')}", "a group worded"),
        (REGISTER, across("P_{}A{}_F", "P_80YMAS_F"), "columns headed"),
        (REGISTER, across("Mujeres {}-{}", "Mujeres 80+"), None),
        (
            REGISTER,
            "Defunciones por edad\n" + across("Mujeres {}-{}", "Mujeres 80+"),
            "row numbers",
        ),
        (PARENTS, BIRTHS.replace("nacimientos", "Hijas e hijos nacimientos"), "a head like"),
        (REGISTER, f"edad,Hembras\n0,30\n1-4,8\n{ADULTS}", "a column headed"),
    ],
    ids=[
        "titled",
        "open at 47",
        "plain",
        "months",
        "sex in a title",
        "a más",
        "age and sex",
        "across",
        "numbered",
        "hijas e hijos",
        "hembras",
    ],
)
def test_an_erratum_of_reading_is_narrow(estimate, table, corrected):
    tables = {"t": table} | (
        {"p": f"{HEAD}0,1000\n1-4,4000\n{PEOPLE}"} if '"p"' in estimate else {}
    )
    outcome = estimated(Case("", estimate, tables))
    own = errata.since(errata.READING, {})
    touching = [x.correction.text() for x in own if x.touches(outcome.estimates["e"], outcome.plan)]
    assert len(touching) == bool(corrected)
    assert all(text.startswith(corrected) for text in touching)
