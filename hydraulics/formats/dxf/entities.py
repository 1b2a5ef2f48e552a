"""Opens a drawing, and lists its lines and its texts in world coordinates, blocks exploded."""

import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ezdxf import path
from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.math import Vec3

from hydraulics import limits
from hydraulics.errors import InputError
from hydraulics.formats.decoding import UnknownEncodingError, decoded
from hydraulics.formats.importing import ImportOptions, Seen
from hydraulics.text import tr

_LINES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "SPLINE", "ELLIPSE")
_PAGES = {b"ANSI_950": "big5", b"ANSI_932": "cp932", b"ANSI_949": "cp949"}

logging.getLogger("ezdxf").setLevel(logging.CRITICAL)


class Stroke(NamedTuple):
    """`handle` is that of the entity or, within a block, of the block's insertion."""

    layer: str
    handle: str
    entity: Any


class Label(NamedTuple):
    text: str
    middle: tuple[float, float]
    direction: tuple[float, float]
    height: float


@dataclass
class Contents:
    units: int
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    proxies: Counter[str] = field(default_factory=Counter)  # by layer
    others: Counter[tuple[str, str]] = field(default_factory=Counter)  # by layer and type


def _plain(text: str) -> str:
    return decode_mif_to_unicode(decode_dxf_unicode(text)).encode(errors="replace").decode()


def _text(data: bytes, options: ImportOptions, seen: Seen) -> str:
    """Chinese drawings often name the wrong code page, so the bytes decide before the name."""
    named = next((name for page, name in _PAGES.items() if page in data[:2000]), None)
    for encoding in (options.encoding,) if options.encoding else ("utf-8", named, None, "cp1252"):
        try:
            if encoding == "utf-8" and b"\0" in data[:100]:
                continue
            text, seen.encoding = decoded(data, encoding)
        except UnknownEncodingError:
            continue
        return text
    raise InputError(tr("The drawing's text is not in that encoding. Choose another."))


def _opened(data: bytes, options: ImportOptions, seen: Seen) -> Drawing:
    if data.startswith(b"AC10"):
        raise InputError(tr("This is a DWG drawing. Save it as DXF."))
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    text = "\n".join(line.rstrip(" \t") for line in _text(data, options, seen).split("\n"))
    if not re.search(r"^\s*0\s*\nSECTION", text[:100_000], re.MULTILINE):
        raise InputError(tr("This is not a DXF drawing."))
    return Drawing.read(io.StringIO(text))


def _weight(entities: Iterable[Any], known: dict[str, int], depth: int = 0) -> int:
    """How many entities there will be once the blocks are exploded."""
    limits.NESTING.check(depth)
    total = 0
    for one in entities:
        total += 1
        if one.dxftype() == "INSERT":
            if one.dxf.name not in known:
                known[one.dxf.name] = _weight(one.block() or (), known, depth + 1)
            total += (1 + known[one.dxf.name]) * max(one.mcount, 1) - 1
    return total


def _label(entity: Any) -> Label:
    if entity.dxftype() == "MTEXT":
        text, height = _plain(entity.plain_text()), entity.dxf.char_height
        start, along = entity.dxf.insert, entity.get_text_direction().normalize()
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        ahead, above = (1 - column) / 2, (row - 1) / 2
    else:
        text, height, ocs = _plain(entity.plain_text()), entity.dxf.height, entity.ocs()
        across, upward = entity.dxf.halign, entity.dxf.get("valign", 0)
        aligned = (across in (1, 2, 4) or upward) and entity.dxf.hasattr("align_point")
        start = ocs.to_wcs(entity.dxf.align_point if aligned else entity.dxf.insert)
        along = ocs.to_wcs(Vec3.from_deg_angle(entity.dxf.rotation))
        ahead, above = {1: 0, 2: -0.5, 4: 0}.get(across, 0.5), {2: 0, 3: -0.5}.get(upward, 0.5)
    middle = (
        start + along * (ahead * 0.7 * height * len(text)) + along.orthogonal() * (above * height)
    )
    return Label(text, (middle.x, middle.y), (along.x, along.y), height)


def _gather(entities: Iterable[Any], found: Contents, outer: str = "0", handle: str = "") -> None:
    for one in entities:
        kind = one.dxftype()
        if (
            kind == "ACAD_PROXY_ENTITY"
            or kind.startswith("TCH_")
            or not one.dxf.is_supported("layer")
        ):
            own = (
                one.graphic_properties()
                if hasattr(one, "xtags")
                else one.dxf.all_existing_dxf_attribs()
            )
            found.proxies[_plain(own.get("layer", "0"))] += 1
            continue
        layer = outer if one.dxf.layer == "0" else _plain(one.dxf.layer)
        if kind == "INSERT":
            for copy in one.multi_insert() if one.mcount > 1 else [one]:
                parts = copy.virtual_entities() if copy.block() is not None else ()
                _gather([*parts, *copy.attribs], found, layer, handle or one.dxf.handle)
        elif kind in ("TEXT", "MTEXT", "ATTRIB"):
            found.labels.append(_label(one))
        elif kind in _LINES and not (
            kind == "POLYLINE" and not (one.is_2d_polyline or one.is_3d_polyline)
        ):
            found.strokes.append(Stroke(layer, handle or one.dxf.handle or "", one))
        else:
            found.others[layer, kind] += 1


def points_of(entity: Any, within: float) -> Iterator[tuple[float, float, float]]:
    """Its corners, and along a curve points that stray from it by no more than `within`."""
    if entity.dxftype() == "LINE":
        yield from (entity.dxf.start.xyz, entity.dxf.end.xyz)
        return
    route = path.make_path(entity)
    size = path.bbox([route], fast=True).size.magnitude if route.has_curves else 0.0
    steps = min(max(16, 0.6 * math.sqrt(size / within)), 256)  # for each quarter of a circle
    yield from (point.xyz for point in route.approximate(int(steps)))


def contents_of(data: bytes, options: ImportOptions, seen: Seen) -> Contents:
    drawing = _opened(data, options, seen)
    limits.ENTITIES.check(_weight(drawing.modelspace(), {}))
    found = Contents(
        drawing.header.get("$INSUNITS", 0) if b"$INSUNITS" in data.replace(b"\0", b"") else 0
    )
    _gather(drawing.modelspace(), found)
    return found
