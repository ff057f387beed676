import io
import zipfile
from collections import Counter

import numpy as np
import pytest
import shapefile
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from reporter.document.volume.graficos import map_of
from reporter.errors import InputError
from reporter.publish.charts import export_chart
from reporter.publish.simplifying import simplified
from reporter.study.decoding import DataFile
from reporter.study.maps import read_map
from support.series import geojson, square, study, volume_of, with_map

# A square of 9 with a hole of 1, and an island of 1. Both rings of the first run the same way.
HOLED = [[square(1000, side=3), square(1001, 1)], [square(1005)]]


def read(path, **files):
    named = {
        x.replace("_", "."): y if isinstance(y, bytes) else y.encode() for x, y in files.items()
    }
    return read_map(path, {x: DataFile(x, y) for x, y in named.items()})


def surface(rings):
    return sum(x[:, 0] @ np.roll(x[:, 1], -1) - x[:, 1] @ np.roll(x[:, 0], -1) for x in rings) / 2


def shapefile_parts(encoding="utf-8"):
    parts = {x: io.BytesIO() for x in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("cod", "C")
        writer.poly([HOLED[0][0][::-1], HOLED[0][1], HOLED[1][0][::-1]])
        writer.record("Peña")
    return {f"m_{x}": y.getvalue() for x, y in parts.items()}


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as packed:
        for name, own in files.items():
            packed.writestr("mapas/" + name.replace("_", ".").upper(), own)
    return content.getvalue()


@pytest.mark.parametrize(
    ("path", "files"),
    [
        ("m.json", {"m_json": geojson([("Peña", {"type": "MultiPolygon", "coordinates": HOLED})])}),
        ("m.shp", shapefile_parts()),
        ("m.shp", shapefile_parts("cp1252")),
        ("m.shp", shapefile_parts("cp850") | {"m_cpg": "850"}),
        ("m.zip", {"m_zip": zipped(shapefile_parts())}),
    ],
)
def test_every_form_gives_the_same_code_and_surface(path, files):
    (feature,) = read(path, **files)
    assert (feature.properties["cod"], surface(feature.rings)) == ("Peña", pytest.approx(9))


def test_degrees_are_narrowed_and_the_date_line_is_crossed():
    polygons = [[square(179, 59.5)], [square(-180, 59.5)]]
    text = geojson([("a", {"type": "MultiPolygon", "coordinates": polygons})])
    points = np.concatenate(read("m.json", m_json=text)[0].rings)
    assert np.ptp(points, axis=0) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("path", "files", "told"),
    [
        ("m.json", {"m_json": "codigo,x,y"}, "not a GeoJSON"),
        ("m.json", {"m_json": '{"type": "Topology"}'}, "not a GeoJSON"),
        ("m.json", {"m_json": geojson([("a", {"type": "Point"}), ("b", None)])}, "no polygons"),
        (
            "m.json",
            {"m_json": geojson([("a", {"type": "Polygon", "coordinates": [square(1e99)]})])},
            "coordinates",
        ),
        ("m.shp", shapefile_parts() | {"m_shp": shapefile_parts()["m_shp"][:150]}, "damaged"),
        ("m.zip", {"m_zip": zipped({"m_shp": shapefile_parts()["m_shp"]})}, "lacks its .dbf"),
        ("m.dbf", shapefile_parts(), "no shapes"),
        ("m.gpkg", {"m_gpkg": b"SQLite format 3\0\x10\0\x01\x81"}, "neither GeoJSON"),
        ("m.zip", {"m_zip": zipped({"a_shp": b"", "b_shp": b""})}, "2 maps"),
        ("m.zip", {"m_zip": zipped(shapefile_parts())[:99]}, "damaged"),
    ],
)
def test_a_bad_map_is_refused_by_name(path, files, told):
    with pytest.raises(InputError, match=f"{path}: .*{told}"):
        read(path, **files)


@pytest.mark.parametrize(
    ("codes", "key", "told"), [(["01"], "code", 'one of these: "cod"'), (["x"], "cod", "no code")]
)
def test_a_map_that_matches_nothing_stops_the_series(tmp_path, codes, key, told):
    with pytest.raises(InputError, match=told):
        volume_of(with_map(study(tmp_path), codes).edit('"cod"', f'"{key}"'))


def test_a_misspelt_shapefile_is_one_mistake(tmp_path):
    with pytest.raises(InputError, match=r'no file "mpa\.shp"') as raised:
        volume_of(with_map(study(tmp_path)).edit("m.json", "mpa.shp"))
    assert "dbf" not in str(raised.value)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 999), st.floats(0.01, 0.3))
def test_neighbours_keep_one_border_however_it_is_thinned(seed, tolerance):
    wiggles = np.cumsum(np.random.default_rng(seed).normal(0, 0.05, 200))
    border = np.column_stack([wiggles, np.linspace(0, 10, 200)])
    west, east = np.vstack([border, [-9, 10], [-9, 0]]), np.vstack([border[::-1], [9, 0], [9, 10]])
    points, loops = simplified([west, np.roll(east, 77, axis=0)], tolerance)
    edges = Counter(
        frozenset(x) for loop in loops for x in zip(loop, np.roll(loop, 1), strict=True)
    )
    assert list(edges.values()).count(1) == 6
    assert len(loops[0]) < 180
    assert surface([points[loops[0]]]) == pytest.approx(surface([west]), abs=10 * tolerance)


def test_the_map_is_darker_where_life_is_shorter_and_shows_what_it_cannot_rank(tmp_path):
    volume = volume_of(with_map(study(tmp_path), ["1", "02", "99", "04", "05", "Nube"]))
    assert [x for x, _problem in volume.strays] == ["99"]
    assert [x.key for x in volume.areas if any(y.severity == "map" for y in x.problems)] == ["03"]
    grafico = map_of(volume, volume.atlas, "")
    picture = np.array(Image.open(io.BytesIO(export_chart(grafico, 306, 242, "png"))).convert("L"))

    def middle(n):
        x, y = (round(300 / 72 * z) for z in (53 + 100 * (n % 3), 153 - 100 * (n // 3)))
        return picture[y - 40 : y + 40, x - 40 : x + 40]

    assert middle(0).mean() < middle(3).mean() < middle(2).mean() == 255
    assert (middle(1).min(), middle(1).max()) == (0, 255)
    assert list(grafico.territory.legend.values())[-2:] == ["Área señalada", "Sin resultado"]
