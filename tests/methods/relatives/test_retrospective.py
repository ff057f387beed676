"""Child mortality, orphanhood, widowhood and their linking."""

import pytest

from support.inquiry import ESTIMATES, Inquiry
from support.reading import prose, prose_faults
from support.studies import COSTA_RICA, PANAMA, Folder
from support.synthetic import Mortality

SEXES = ("male", "female")
# The bounds are those that docs/accuracy.md states.
CHILD_ERROR = {"child": 0.012, "sullivan": 0.035}
E0_ERROR = {
    ("weights", "female"): 0.7,
    ("weights", "male"): 0.8,
    ("regression", "female"): 1.0,
    ("hill", "female"): 0.3,
    ("hill", "male"): 0.3,
    ("by-duration", "female"): 2.0,
    ("by-duration", "male"): 1.6,
    ("by-age", "female"): 7.0,
    ("by-age", "male"): 2.6,
}


@pytest.fixture(
    scope="module", params=[(0, 1), (-0.3, 1), (-0.6, 1), (-0.3, 0.85), (-0.3, 1.15)], ids=str
)
def simulated(request, tmp_path_factory):
    alpha, beta = request.param
    truth = Inquiry(Mortality(alpha + 0.05, beta), Mortality(alpha - 0.05, beta))
    folder = Folder.write(tmp_path_factory.mktemp("study") / "s", ESTIMATES, **truth.tables())
    return truth, folder.estimate()


@pytest.fixture(scope="module")
def panama(published):
    return published(PANAMA).results


@pytest.fixture
def editable(copy):
    return copy(PANAMA).with_few_draws()


def test_child_mortality_is_recovered(simulated):
    truth, results = simulated
    for name, error in CHILD_ERROR.items():
        for sex in SEXES:
            found = [results.value(name, "xq0", sex=sex, age=age) for age in (2, 3, 5)]
            assert found == pytest.approx(1 - getattr(truth, sex).survival([2, 3, 5]), rel=error)


def test_mean_ages_are_recovered(simulated):
    truth, results = simulated
    for sex in SEXES:
        smam = results.value("marriage", "smam", sex=sex)
        assert smam == pytest.approx(truth.marriage_age(sex), abs=0.1)
        parents = results.value("parents", "mean_age", sex=sex)
        assert parents == pytest.approx(truth.parent_age(sex), abs=0.1)


def test_life_expectancy_is_recovered(simulated):
    truth, results = simulated
    for (name, sex), error in E0_ERROR.items():
        e0 = results.value(f"t-{name}", "ex", sex=sex, age=0)
        assert e0 == pytest.approx(getattr(truth, sex).e0, abs=error), (name, sex)


def test_the_linked_table_passes_through_survival_to_age_2(simulated):
    _, results = simulated
    l2 = 1 - results.value("child", "xq0", sex="male", age=2)
    assert results.value("t-hill", "lx", sex="male", age=2) == pytest.approx(100_000 * l2)


def test_the_worked_examples_of_panama(panama, editable):
    def by_sex(results, quantity):
        return [results.value("marriage", quantity, sex=sex) for sex in SEXES]

    assert by_sex(panama, "smam") == pytest.approx([25.804, 22.006], abs=0.0005)
    assert by_sex(panama, "empm") == pytest.approx([24.812, 21.959], abs=0.0005)
    observed = editable.edit('adjusted = "singles-smoothed"', "").edit("male = 55", "male = 50")
    assert by_sex(observed.estimate(), "smam") == pytest.approx([25.455, 21.828], abs=0.0005)
    factor = panama.value("separation-factor", "infant_separation", variant="1974")
    assert factor == pytest.approx(0.22146, abs=0.000005)
    rounds = [f"round {number}" for number in range(1, 7)] + [""]
    betas = [panama.value("table-a", "beta", sex="female", variant=x) for x in rounds]
    assert betas == pytest.approx([1, 1.0844, 1.1236, 1.1419, 1.1505, 1.1546, 1.1582], abs=0.00005)


def test_a_set_number_of_rounds_stops_short_of_convergence(editable, panama):
    short = editable.edit("radix = 10000", "radix = 10000\nrounds = 6").estimate()
    assert short.value("table-a", "rounds", sex="female") == 6
    e0 = [x.value("table-a", "ex", sex="female", age=0) for x in (short, panama)]
    assert abs(e0[0] - e0[1]) == pytest.approx(0.08, abs=0.005)


def test_like_copies_options_but_not_titles(study):
    folder = study(ESTIMATES + 'title = "Solo esta"\n', **Inquiry().tables())
    html = folder.html()
    assert html.count('data-head="Solo esta"') == 1
    assert prose_faults(html) == []


def test_unproven_coefficients_are_named(panama):
    told = "\n".join(panama.warnings())
    assert "widowhood-age, males: The coefficients behind age 25 and 60 could not be" in told
    assert "widowhood-age, males: The only printing" in told


def test_a_mean_age_just_outside_the_table_warns(copy):
    folder = copy(COSTA_RICA).edit('mean_age = "mean-age-parents"', "mean_age = 27.5")
    assert "run from 28 to 44, and were prolonged" in folder.warnings()
    assert "nan" not in folder.estimate().to_csv()


def test_a_guide_outside_the_multipliers_warns(copy):
    folder = copy(COSTA_RICA).edit("603,54,52", "603,354,342", "data/hijos.csv")
    assert "lies outside the table of multipliers" in folder.warnings()


@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        ("study.toml", 'mean_age = "mean-age-parents"', "mean_age = 50", "over a year outside"),
        ("study.toml", "from = 45, to = 90", "from = 45, to = 95", "no point at age 95"),
        ("study.toml", 'fathers = "fathers"', "", "Give mothers, fathers or both"),
        ("study.toml", "ages = {", 'variant = "regression"\nages = {', "for mothers only"),
        ("study.toml", "smoothed = false", 'family = "sur"', '"south"'),
        ("study.toml", '"sullivan"\n', '"sullivan"\nfamily = "north"\n', "West family only"),
        ("study.toml", "mothers_shift = 0.7", 'fathers = "births"', "do not go together"),
        ("data/orfandad_padre.csv", "1630,1541", "1630,1641", "proportion would be above 1"),
        ("data/orfandad_padre.csv", "1630,1541", "0,0", "line 3: nobody answered"),
        ("data/hijos.csv", "484,509,472", "484,509,572", "more surviving children"),
    ],
)
def test_errors(copy, file, old, new, told):
    assert told in copy(COSTA_RICA).edit(old, new, file).error()


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ('men = "men-by-duration"', 'men = "men-by-age"', "do not suit this variant"),
        ('marriage = "marriage"', "", "mean age at marriage is needed"),
        ('marriage = "marriage"', 'marriage = "marriage"\nsmam = 35', "over a year outside"),
        ('"age"\nchild = "child-sullivan"', '"age"', "needs survival to age 2"),
        ('selected = ["table-c", "table-q"]', 'selected = ["table-c", "table-a"]', "two tables"),
        ('standard = "mexico-1950-modified"', 'standard = "chile-1952"', "age 2"),
    ],
)
def test_errors_in_a_long_study(editable, old, new, told):
    assert told in editable.edit(old, new).error()


def test_an_iteration_that_does_not_converge_is_stopped(study):
    estimates = """[estimate]
    child = { method = "child-mortality", children = "children" }
    adult = { method = "orphanhood", mothers = "mothers", mean_age = 27, ages = [35] }
    t = { method = "logit-linking", child = "child", adult = "adult", standard = "flat" }
    """
    folder = study(
        estimates,
        children=Inquiry().children(),
        mothers="edad,declarantes,madre_viva\n5-9,10000,9995\n10-14,10000,9994\n",
        flat="edad,mujeres\n2,0.9\n25,0.8\n35,0.7999\n",
    )
    assert "does not settle: the iteration was stopped after 200 rounds" in folder.error()


def test_panama_explains_the_linking_once_and_annexes_eighteen_tables(published):
    html = published(PANAMA).html
    body, annexes = html[html.index("<main>") :].split('id="conclusiones"')
    assert body.count(": tabla abreviada de mortalidad") == 2 + 1  # And that of both sexes.
    assert annexes.count(": tabla abreviada de mortalidad") == 18
    assert prose(html).count("El sistema logito de Brass (1971) describe") == 1
