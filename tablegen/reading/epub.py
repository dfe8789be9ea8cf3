"""An e-book in the EPUB format: its chapters, in reading order, as one page of HTML."""

import io
import posixpath
import re
import zipfile
import zlib
from dataclasses import replace
from urllib.parse import unquote
from xml.etree import ElementTree

from tablegen.basics import limits
from tablegen.basics.richtext import one_line
from tablegen.basics.textfile import decode
from tablegen.errors import InputError
from tablegen.reading.html import html_sheet
from tablegen.reading.rows import Sheet

_CONTAINER = "META-INF/container.xml"
_DAMAGED = "it is an EPUB book that is damaged or locked. Get a copy without copy protection, or save it as HTML."


def is_epub(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and _CONTAINER.encode() in data


def epub_sheet(data: bytes) -> Sheet:
    """The lines are counted on from one chapter to the next."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.UNPACKED_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
        path = _parsed(archive, _CONTAINER).findall(".//{*}rootfile")[0].attrib["full-path"]
        package = _parsed(archive, path)
        files = {
            item.get("id"): posixpath.normpath(posixpath.join(posixpath.dirname(path), unquote(item.attrib["href"])))
            for item in package.iterfind(".//{*}item")
        }
        order = [files[item.get("idref")] for item in package.iterfind(".//{*}itemref")]
        chapters = [decode(archive.read(name), name) for name in dict.fromkeys(order)]
    except (zipfile.BadZipFile, ElementTree.ParseError, LookupError, RuntimeError, EOFError, zlib.error):
        raise InputError(_DAMAGED) from None
    if not all(re.search("(?i)<(?:html|body|svg)", chapter) for chapter in chapters):
        raise InputError(_DAMAGED)
    return replace(html_sheet("\n".join(chapters)), title=one_line(package.findtext(".//{*}title") or ""))


def _parsed(archive: zipfile.ZipFile, name: str) -> ElementTree.Element:
    xml = archive.read(name)
    if b"<!ENTITY" in xml:  # Entities can swell without bound, and no e-book needs them here.
        raise InputError(_DAMAGED)
    return ElementTree.fromstring(xml)
