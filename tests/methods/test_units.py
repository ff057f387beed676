"""A figure typed in the wrong unit is refused with the right one."""

import pytest

from support.registers import register_tables
from support.studies import Folder

TABLE = 'method = "registered-deaths"\npopulation = "p"\ndeaths = "d"\n'


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (f"{TABLE}completeness = 95", "0.95 for 95 per cent"),
        (f'{TABLE}completeness = "92,5 %"', "0.925 for 92.5 per cent"),
        (f"{TABLE}completeness = {{ male = 0.9, female = 104 }}", "1.04 for 104 per cent"),
        (f"{TABLE}infant_completeness = 70", "0.7 for 70 per cent"),
        (f"{TABLE}max_completeness = 100", "1 for 100 per cent"),
        (f"{TABLE}completeness = -95", "write a proportion like 0.85"),
        (f"{TABLE}max_completeness = 950", "2 or less"),
        (f"{TABLE}max_completeness = true", "Write a number"),
        ('method = "age-smoothing"\npopulation = "p"\ngrowth_rate = 1.6', "0.016 for 1.6 per cent"),
        ('method = "log-quadratic"\nunder_five_mortality = 25', "not per hundred or per thousand"),
    ],
)
def test_the_refusal_names_the_unit(tmp_path, keys, said):
    assert (
        said in Folder.write(tmp_path / "s", f"[estimate.t]\n{keys}", **register_tables()).error()
    )
