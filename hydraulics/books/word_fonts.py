"""Embeds the characters that a Word document uses, as ECMA-376 part 1, 17.8 describes."""

import io
import logging
import string
import uuid
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import parse_xml
from fontTools import subset

from hydraulics.books.model import FONT, FONTS

_OBFUSCATED = "application/vnd.openxmlformats-officedocument.obfuscatedFont"

logging.getLogger("fontTools").setLevel(logging.ERROR)


def _subset(name: str, characters: set[str]) -> bytes:
    options = subset.Options(layout_features=[], hinting=False, name_IDs=["*"], notdef_outline=True)
    options.prune_codepage_ranges = options.prune_unicode_ranges = False
    font, cutter = (
        subset.load_font(FONTS / name, options, dontLoadGlyphNames=True),
        subset.Subsetter(options),
    )
    cutter.populate(text="".join(characters) + string.printable)
    cutter.subset(font)
    font.save(file := io.BytesIO())
    font.close()
    return file.getvalue()


def embed_font(document: Any, characters: set[str]) -> None:
    table, faces = document.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE), ""
    for number, face in enumerate(("Regular", "Bold"), start=1):
        key, font = uuid.uuid4(), _subset(f"{face.lower()}.ttf", characters)
        head = bytes(a ^ b for a, b in zip(font, 2 * key.bytes[::-1], strict=False))
        part = Part(
            PackURI(f"/word/fonts/font{number}.odttf"), _OBFUSCATED, head + font[32:], table.package
        )
        relation = table.relate_to(part, RELATIONSHIP_TYPE.FONT)
        faces += (
            f'<w:embed{face} r:id="{relation}" w:subsetted="1" w:fontKey="{{{str(key).upper()}}}"/>'
        )
    described = (
        '<w:altName w:val="Microsoft YaHei"/><w:charset w:val="86"/><w:family w:val="swiss"/>'
    )
    entry = f'<w:font {nsdecls("w", "r")} w:name="{FONT}">{described}{faces}</w:font>'
    table._blob = table.blob.replace(b"</w:fonts>", f"{entry}</w:fonts>".encode())
    zoom = document.settings.element.find(qn("w:zoom"))
    for setting in ("saveSubsetFonts", "embedTrueTypeFonts"):
        zoom.addnext(parse_xml(f"<w:{setting} {nsdecls('w')}/>"))
