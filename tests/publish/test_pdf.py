"""The renderer's guards."""

import pytest

import reporter
from reporter.publish.fonts import font_file
from reporter.publish.page import Asset, Page
from reporter.publish.pdf import print_pdf
from support.reading import read_pdf

STYLE = '<style>@font-face{font-family:F;src:url("asset:f.ttf")} html{font-family:F}</style>'
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{}</svg>'
MODEL = '[estimate.model]\nmethod = "model-table"\nlevel = 15\n'


def page(body, **svgs):
    assets = {f"{name}.svg": Asset("image/svg+xml", svg.encode()) for name, svg in svgs.items()}
    assets["f.ttf"] = Asset("font/ttf", font_file("regular").read_bytes())
    return Page(f'<html lang="es">{STYLE}<p>Texto</p>{body}', assets)


def test_a_sound_page_with_its_own_assets_prints():
    assert print_pdf(page('<img alt="a" src="asset:a.svg">', a=SVG.format(""))).startswith(b"%PDF")


@pytest.mark.parametrize(
    "body",
    [
        '<a href="#nowhere">enlace roto</a>',
        "<p>漢</p>",
        '<p style="colour: red">x</p>',
        '<img alt="a" src="asset:absent.svg">',
        '<img alt="a" src="asset:broken.svg">',
        '<img alt="a" src="relative.svg">',
    ],
)
def test_a_rendering_warning_fails_the_build(body):
    with pytest.raises(reporter.BuildError, match="would not come out right"):
        print_pdf(page(body, broken="<svg"))


@pytest.mark.parametrize(
    "body",
    [
        '<img alt="a" src="{url}">',
        '<link rel="attachment" href="{url}">',
        '<link rel="stylesheet" href="{url}">',
        '<style>@import "{url}";</style>',
        '<img alt="a" src="asset:nested.svg">',
    ],
)
def test_the_renderer_loads_no_file_of_the_machine(tmp_path, body):
    local = tmp_path / "local.svg"
    local.write_text(SVG.format(""))
    nested = SVG.format(f'<image href="{local.as_uri()}" width="9" height="9"/>')
    with pytest.raises(reporter.BuildError):
        print_pdf(page(body.format(url=local.as_uri()), nested=nested))


def test_a_character_outside_the_font_is_refused_with_its_line(study):
    folder = study(MODEL + 'note = "Véase 漢"\n')
    with pytest.raises(reporter.InputError, match=f"line {folder.line_of('note')}: the font"):
        folder.html()


def test_a_users_text_stays_text_in_pages_heads_and_charts(study):
    nasty = "<b>A&B</b> $x_1$ {{ 7*7 }} </style>"
    folder = study(
        f'[estimate.s]\nmethod = "sex-differentials"\ntables = ["west-9", "own"]\n'
        f'title = "{nasty}"\n'
        f'note = "{nasty} \\"asset:bold.ttf\\" <number of=x>"\n',
        own="edad,hombres,mujeres\n5,.9,.91\n10,.8,.83\n15,.7,.75\n20,.5,.58\n",
    )
    folder.edit('file = "own.csv"', f'file = "own.csv"\ntitle = "{nasty}"')
    folder.edit("País sintético", "<i>P</i>").edit("[report]", '[report]\npaper = "a4"')
    pages = read_pdf(reporter.build(folder.path, folder.path / "out").report)
    text = " ".join(page.text for page in pages)
    assert text.count(nasty) > 6
    assert '"asset:bold.ttf" <number of=x>' in text
    assert pages[3].lines[0]["text"].startswith("<i>P</i>")
    assert round(pages[0].width) == 595
