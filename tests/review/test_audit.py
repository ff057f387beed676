import pytest

from support.commands import run
from support.reading import plain, prose, prose_faults
from support.studies import PANAMA, SHIPPED

MODEL = """[estimate.m]
method = "model-table"
level = 9
[audit.rounding]
"Cuadro 2" = 2
[audit.cause.suma]
kind = "slip"
title = "Una suma"
text = "Está mal hecha."
"""
HEADER = "estimate,sex,quantity,age,printed,table,cause,status\n"


@pytest.fixture
def audited(study):
    def write(rows):
        folder = study(MODEL)
        (folder.path / "published.csv").write_text(HEADER + rows, encoding="utf-8")
        return folder

    return write


@pytest.mark.parametrize(
    ("printed", "cause", "counts", "status"),
    [
        ("40.00", "", "1 0 0 0", 0),
        ("40", "suma", "1 0 0 0", 0),
        ("40.02", "", "0 1 0 0", 0),
        ("40.03", "suma", "0 0 1 0", 0),
        ("40.020", "", "0 0 0 1", 1),
    ],
)
def test_agreement_is_computed_at_the_printed_precision(audited, printed, cause, counts, status):
    """Female e0 is 40 at level 9, by the definition of the levels."""
    result = run("audit", audited(f"m,female,ex,0,{printed},Cuadro 2,{cause},ok\n").path)
    assert f"total {counts}" in " ".join(result.stdout.split())
    assert result.exit_code == status


def test_an_unexplained_difference_stands_out_in_the_annex(audited):
    html = audited("m,female,ex,0,41.0,Cuadro 2,,ok\nm,female,ex,3,1,Cuadro 2,,ok\n").html()
    assert "<b>Quedan sin explicar 2 cifras.</b>" in html
    assert "SIN EXPLICAR" in html
    assert prose_faults(html) == []


def test_a_cause_must_be_documented_and_a_margin_small(audited):
    folder = audited("m,female,ex,0,41.0,Cuadro 2,sumas,ok\n")
    assert 'line 2, column "cause"' in run("audit", folder.path).stderr
    assert "10 or less" in run("audit", folder.edit('" = 2', '" = 50').path).stderr


@pytest.mark.parametrize(
    "folder", [x for x in SHIPPED if (x / "published.csv").exists()], ids=lambda x: x.name
)
def test_every_difference_of_a_regenerated_study_has_its_cause(published, folder):
    with published(folder).remembered():
        assert run("audit", folder).exit_code == 0


def test_panama_tells_the_slip_behind_its_headline(published):
    html = published(PANAMA).html
    assert "figura 43 910, cuando sus propios sobrevivientes dan 41 410" in prose(html)
    assert "64,2463,92" in plain(html)
