"""What is noted of several columns that are added up."""

from support.tables import counts, reader, told

YEARS_ACROSS = """edad,2020,2020,2021,2021
,Hombres,Mujeres,Hombres,Mujeres
0-4,100,90,110,95
5-9,20,15,25,18
10 y más,900,800,950,850
Ignorada,41,3,37,4
"""


def test_the_unknown_ages_of_two_years_are_not_put_down_to_the_first():
    source = reader(YEARS_ACROSS, where={"año": [2020, 2021]})
    assert counts(source)["male"] == [210, 45, 1850]
    assert '"hombres", 78 of unknown age' in told(source)
