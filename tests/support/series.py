"""Small synthetic series, and their volumes composed in memory."""

import json

from reporter.constants import shipped_constants
from reporter.document.volume.composing import compose_volume
from reporter.series.recomputing import recompute
from reporter.study.files import read_study
from support.branches import as_text, paragraphs_of, probing
from support.reading import prose_faults
from support.small_areas import LABELS, TOPALS, counts
from support.studies import Folder

SERIES = '[series]\ncolumn = "codigo"\nnames = "nombre"\n'
BY_REGION = f'{SERIES}region = "zona"\n'
# By code: name, region, inhabitants and level of mortality.
AREAS = {
    "01": ("Peña", "Norte", 300_000, 1.1),
    "02": ("Omisa", "Norte", 30_000, 0.3),
    "03": ("Aldea", "Norte", 900, 1),
    "04": ("Capital", "Sur", 400_000, 0.8),
    "05": ("Ñandú", "Sur", 9000, 1),
    "06": ("Nube", "Sur", 20_000, 1),
}


def tables(areas=AREAS, seeded=True):
    texts = dict.fromkeys("pd", "codigo,nombre,zona,edad,hombres,mujeres\n")
    for seed, (code, (name, region, size, level)) in enumerate(areas.items()):
        for key, columns in zip("pd", counts(size, level, seed if seeded else None), strict=True):
            rows = zip(LABELS, *columns.values(), strict=True)
            texts[key] += "".join(f"{code},{name},{region},{x},{y},{z}\n" for x, y, z in rows)
    return texts


def without(text, start):
    return "".join(line for line in text.splitlines(True) if not line.startswith(start))


def study(path, text=TOPALS + BY_REGION, **changed):
    return Folder.write(path / "pais", text, **tables() | changed).edit("2000-2010", "2010")


def square(x, y=0.0, side=1.0):
    return [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]


def geojson(geometries):
    features = [{"type": "Feature", "properties": {"cod": x}, "geometry": y} for x, y in geometries]
    return json.dumps({"type": "FeatureCollection", "features": features})


def with_map(folder, codes=tuple(AREAS)):
    squares = ({"type": "Polygon", "coordinates": [square(n % 3, n // 3)]} for n in range(99))
    (folder.path / "m.json").write_text(geojson(zip(codes, squares, strict=False)), "utf-8")
    return folder.edit("[series]\n", '[series]\nmap = "m.json"\nmap_key = "cod"\n')


def volume_of(folder):
    return recompute(read_study(folder.path), shipped_constants())


def text_of(volume):
    with probing():
        document = compose_volume(volume)
    assert prose_faults(paragraphs_of(document)) == []
    return as_text(document)
