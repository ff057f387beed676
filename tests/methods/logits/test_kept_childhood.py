import pytest

from support.synthetic import census_table, first_groups, survivors_table

CHILD = '[estimate.child]\nmethod = "model-table"\nlevel = 16\n'
COHORTS = (
    '[estimate.s]\nmethod = "intercensal-survival"\nfirst = "a"\nsecond = "b"\ninterval = 10\n'
)
FIT = '[estimate.fit]\nmethod = "logit-fit"\nsurvival = "s"\nstandard = "west-15"\n'
KEPT = '[estimate.kept]\nlike = "fit"\nkeep_childhood = true\n'
CENSUSES = {"a": census_table(), "b": census_table(10, open_age=85)}


@pytest.mark.parametrize("sex", ["male", "female"])
def test_childhood_stands_to_age_5_and_the_line_after_it(study, sex):
    table = '[estimate.t]\nmethod = "life-table"\nsurvival = "kept"\nunder_five = "single-years"\n'
    model = table.replace(".t]", ".model]").replace('"kept"', '"child"')
    text = f'{CHILD}{COHORTS}childhood = "child"\n{FIT}{KEPT}{table}{model}'
    results = study(text, **CENSUSES).estimate()

    def column(estimate, quantity, ages):
        return [results.value(estimate, quantity, sex=sex, age=age) for age in ages]

    assert column("t", "lx", range(6)) == pytest.approx(column("model", "lx", range(6)))
    adults = range(5, 80, 5)
    free, kept = (column(name, "survival", adults) for name in ("fit", "kept"))
    assert abs(free[0] - kept[0]) > 0.002
    assert [x / kept[0] for x in kept] == pytest.approx([x / free[0] for x in free])


def test_survival_that_rests_on_no_childhood_may_name_one(study):
    folder = study(f"{CHILD}{COHORTS}{first_groups()}{FIT}{KEPT}", **CENSUSES)
    assert '"s" rests on no estimate of childhood.\nName one in place of true' in folder.error()
    results = folder.edit("keep_childhood = true", 'keep_childhood = "child"').estimate()
    assert results.value("kept", "survival", sex="male", age=5) == pytest.approx(
        1 - results.value("child", "xq0", sex="male", age=5)
    )


def test_a_standard_without_age_5_is_refused(study):
    lx = survivors_table([1, *range(10, 90, 5)])
    text = f'{CHILD}{FIT.replace("west-15", "s")}keep_childhood = "child"'
    assert "no figure for age 5" in study(text, s=lx).error()
