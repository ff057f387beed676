"""The starter `registro`, whose true mortality is known."""

import pytest
import synthetic_register

import reporter
from support.reading import prose
from support.studies import ROOT, Folder

STARTER = ROOT / "inputs/registro"
SEXES = {"male": "hombres", "female": "mujeres"}


def test_the_script_writes_the_committed_tables(tmp_path):
    synthetic_register.write_register(tmp_path)
    for file in (STARTER / "data").iterdir():
        assert (tmp_path / file.name).read_bytes() == file.read_bytes()


@pytest.mark.parametrize("sex", SEXES)
def test_it_recovers_e0_and_infant_mortality(sex):
    results, (e0, infant) = reporter.estimate(STARTER), synthetic_register.truth(SEXES[sex])
    assert results.value("tabla", "ex", sex=sex, age=0) == pytest.approx(e0, abs=0.3)
    assert results.value("tabla", "xq0", sex=sex, age=1) == pytest.approx(infant, rel=0.05)


def test_without_births_the_infants_that_the_census_missed_raise_it(tmp_path):
    results = Folder.copy(STARTER, tmp_path).edit("births =", "# births =").estimate()
    truth = synthetic_register.truth("hombres")[1] / (1 - synthetic_register.INFANTS_MISSED)
    assert results.value("tabla", "xq0", sex="male", age=1) == pytest.approx(truth, rel=0.05)


def test_its_resumen_has_infant_mortality_and_one_grafico(tmp_path):
    html = Folder.copy(STARTER, tmp_path).html()
    resumen = html.partition('id="resumen"')[2].partition("<nav")[0]
    assert resumen.count('<img class="chart"') == 1
    assert "La mortalidad infantil, calculada con los nacimientos" in prose(resumen)


def test_a_grafico_that_the_report_lacks_is_refused(tmp_path):
    folder = Folder.copy(STARTER, tmp_path).edit("tabla/dying", "tabla/male")
    with pytest.raises(reporter.InputError, match=r'summary_grafico.*no gráfico "tabla/male"'):
        folder.html()
