"""The shapes of a map, from GeoJSON or from a shapefile, loose or zipped."""

import codecs
import io
import json
import logging
import math
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np

from reporter.demography.types import Floats
from reporter.errors import InputError, Place
from reporter.limits import MAP_ITEMS
from reporter.messages import Message, _
from reporter.study.decoding import DataFile, decode
from reporter.study.folder import MEGABYTE

_UNZIPPED_LIMIT = 500 * MEGABYTE
_FARTHEST = 1e9
_BESIDE_SHAPES = (".dbf", ".shx", ".prj", ".cpg")
_EXPORT = _("Export it again as GeoJSON or as a shapefile of polygons.")


@dataclass(frozen=True)
class Feature:
    """Each ring is an array of x and y. Outlines run anticlockwise, and holes clockwise."""

    properties: Mapping[str, str]
    rings: tuple[Floats, ...]


def companions(path: str) -> list[str]:
    """Return the files that go with a shapefile: its table and, optionally, its encoding."""
    stem, suffix = path[:-3], path[-4:]
    others = ("DBF", "CPG") if suffix.isupper() else ("dbf", "cpg")
    return [stem + other for other in others] if suffix.lower() == ".shp" else []


def read_map(path: str, files: Mapping[str, DataFile]) -> list[Feature]:
    """Return the features on a plane, where a unit is as long across as it is upwards."""
    file = files[path]
    if file.content.startswith(b"PK"):
        features = _from_zip(file)
    elif others := companions(path):
        table, encoding = (files[x].content if x in files else b"" for x in others)
        features = _from_shapefile(file, table, encoding)
    elif path.lower().endswith(_BESIDE_SHAPES):
        cause = _("this part of a shapefile has no shapes.")
        raise _refused(file, cause, _("Name the .shp that goes with it."))
    else:
        features = _from_geojson(file)
    rings = [ring for feature in features for ring in feature.rings]
    if not any(map(_area, rings)):
        raise _refused(file, _("the map has no polygons."))
    return _on_a_plane(features, np.concatenate(rings))


def _refused(file: DataFile, cause: Message, remedy: Message = _EXPORT) -> InputError:
    return InputError(Place(file.name), cause, remedy)


def _from_zip(file: DataFile) -> list[Feature]:
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as packed:
            members = {
                x.filename.lower(): x for x in packed.infolist() if "__MACOSX" not in x.filename
            }
            maps = [x for x in members if x.endswith(".shp")]
            maps = maps or [x for x in members if x.endswith((".geojson", ".json"))]
            if len(maps) != 1:
                cause = _("the ZIP file holds {count} maps, and not one.", count=len(maps))
                raise _refused(file, cause, _("Unzip it, and name the one with the areas."))
            wanted = [members[x] for x in (maps[0], *companions(maps[0])) if x in members]
            if sum(x.file_size for x in wanted) > _UNZIPPED_LIMIT:
                cause = _("unzipped, the map is over {size} MB.", size=_UNZIPPED_LIMIT // MEGABYTE)
                raise _refused(file, cause, _("Use a simplified edition of it."))
            parts = {PurePosixPath(x.filename).suffix.lower(): packed.read(x) for x in wanted}
    except InputError:
        raise
    except Exception:  # Each kind of compression fails in its own way.
        raise _refused(file, _("the ZIP file is damaged or protected.")) from None
    if ".shp" not in parts:
        return _from_geojson(DataFile(file.name, *parts.values()))
    shapes = DataFile(file.name, parts[".shp"])
    return _from_shapefile(shapes, parts.get(".dbf", b""), parts.get(".cpg", b""))


def _from_shapefile(file: DataFile, table: bytes, declared: bytes) -> list[Feature]:
    import shapefile

    if not table:
        cause = _("the shapefile lacks its .dbf, which has the codes.")
        raise _refused(file, cause, _("Keep it beside the .shp, under the same name."))
    logging.getLogger("shapefile").disabled = True
    polygons = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # Latin-1 keeps every byte, for each text to be decoded afterwards.
            reader = shapefile.Reader(
                shp=io.BytesIO(file.content), dbf=io.BytesIO(table), encoding="latin-1"
            )
            outlines = [
                np.split(np.array(x.points, dtype=np.float64), x.parts[1:])
                if x.shapeType in polygons
                else []
                for x in reader.iterShapes()
            ]
            records = [x and x.as_dict() for x in reader.iterRecords(deleted_as_None=True)]
            pairs = list(zip(records, outlines, strict=True))
    except Exception:  # A damaged file can make the parser raise anything.
        cause = _("the shapefile is damaged, or its .shp and .dbf do not belong together.")
        raise _refused(file, cause) from None
    encoding = _encoding(declared)
    return [
        Feature(
            {_decoded(k, encoding): _decoded(_code(v), encoding) for k, v in record.items()},
            tuple(_ring(file, ring)[::-1] for ring in rings if len(ring) > 2),
        )
        for record, rings in pairs
        if record is not None
    ]


def _encoding(declared: bytes) -> str:
    name = declared.decode("ascii", "ignore").strip().removeprefix("ANSI ")
    try:
        b"".decode(codecs.lookup(name).name)
    except (LookupError, ValueError):
        return "utf-8"
    return name


def _decoded(text: str, encoding: str) -> str:
    try:
        return text.encode("latin-1").decode(encoding)
    except (UnicodeError, LookupError):
        return text


def _from_geojson(file: DataFile) -> list[Feature]:
    MAP_ITEMS.check(sum(map(file.content.count, b",[{")), Place(file.name))
    try:
        text = decode(file)[0]
    except InputError:  # Its remedy is for tables, and this may be a GeoPackage.
        raise _refused(file, _("this is neither GeoJSON in UTF-8 nor a shapefile.")) from None
    try:
        whole = json.loads(text)
        listed = [whole] if whole["type"] == "Feature" else whole["features"]
        return [
            Feature(
                {k: _code(v) for k, v in (_id_of(x) | (x.get("properties") or {})).items()},
                tuple(_rings(file, x["geometry"])),
            )
            for x in listed
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
        raise _refused(file, _("this is not a GeoJSON collection of features.")) from None


def _id_of(feature: dict[str, Any]) -> dict[str, Any]:
    return {"id": feature["id"]} if "id" in feature else {}


def _rings(file: DataFile, geometry: Any) -> Iterator[Floats]:
    match geometry:
        case {"type": "GeometryCollection"}:
            yield from (ring for x in geometry["geometries"] for ring in _rings(file, x))
        case {"type": "MultiPolygon"}:
            for polygon in geometry["coordinates"]:
                yield from _rings(file, {"type": "Polygon", "coordinates": polygon})
        case {"type": "Polygon"}:
            for index, points in enumerate(geometry["coordinates"]):
                if len(points) > 2:
                    ring = _ring(file, np.array([x[:2] for x in points], dtype=np.float64))
                    yield ring if (_area(ring) > 0) == (index == 0) else ring[::-1]


def _ring(file: DataFile, points: Floats) -> Floats:
    if points.shape[1:] != (2,) or not (np.abs(points) < _FARTHEST).all():
        raise _refused(file, _("some coordinates of the map are not numbers of any place."))
    return points


def _area(ring: Floats) -> float:
    x, y = (ring - ring[0]).T
    return float(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


def _code(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _on_a_plane(features: Sequence[Feature], points: Floats) -> list[Feature]:
    """Degrees are drawn true to scale at the middle latitude. Other units are already projected."""
    x, y = points.T
    if np.abs(x).max() > 360 or np.abs(y).max() > 90:
        return list(features)
    narrowing = math.cos(math.radians((y.min() + y.max()) / 2))
    crosses_the_date_line = np.ptp(x % 360) < np.ptp(x) - 1

    def projected(ring: Floats) -> Floats:
        east = ring[:, 0] % 360 if crosses_the_date_line else ring[:, 0]
        return np.column_stack([east * narrowing, ring[:, 1]])

    return [replace(x, rings=tuple(map(projected, x.rings))) for x in features]
