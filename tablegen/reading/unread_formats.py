"""The formats that we know and do not read. Each is refused by name, with a way to a format that we do read."""

import re

from tablegen.errors import InputError

_START = 4_000  # Bytes or characters. Every signature stands within them.

_PICTURES = {
    "GIF": rb"GIF8[79]a",
    "WebP": rb"RIFF....WEBP",
    "BMP": rb"BM....\0\0\0\0",
    "DjVu": rb"AT&TFORM",
    "JPEG 2000": rb"\0\0\0\x0cjP|\xff\x4f\xff\x51",
    "JPEG XL": rb"\0\0\0\x0cJXL|\xff\x0a",
    "AVIF": rb"....ftypavi[fs]",
    "HEIC": rb"....ftyp(?:hei|hev|mif|msf)",
    "JBIG2": rb"\x97JB2",
    "Photoshop": rb"8BPS",
    "Netpbm": rb"P[1-6]\n(?:#.*?\n)*?[0-9]+ [0-9]+\n",
    "PCX": rb"\x0a[\x00\x02-\x05]\x01[\x01\x02\x04\x08]",
}

_AS_A_SCAN = "Give the scan itself, as PDF, PNG, JPEG or TIFF, so that a doubtful figure can be looked at again."
_OCR_OUTPUTS = {
    "hOCR": r"""(?s)<meta[^>]*ocr-(?:system|capabilities)|class=["']ocr_page""",
    "ALTO": r"<(?:\w+:)?alto[\s>]",
    "Tesseract's TSV": r"\Alevel\tpage_num\tblock_num",
    "DjVu text": r"<DjVuXML|<HIDDENTEXT|(?m:^\(page [0-9]+ [0-9]+ [0-9]+ [0-9]+)",
}


def refuse_known_bytes(data: bytes) -> None:
    for kind, start in _PICTURES.items():
        if re.match(start, data[:_START], re.S):
            raise InputError(f"it is a {kind} picture, which is not read. Save it as PNG, JPEG, TIFF or PDF.")
    if data.startswith(b"PK\x03\x04") and b"word/document.xml" in data:
        raise InputError("it is a Word document (DOCX), which is not read. Save it as a web page (HTML) or as PDF.")


def refuse_known_text(text: str) -> None:
    for kind, sign in _OCR_OUTPUTS.items():
        if re.search(sign, text[:_START]):
            raise InputError(f"it is {kind}, the output of another OCR program, which is not read. {_AS_A_SCAN}")
    if re.search(r"(?m)^\{\|", text) and re.search(r"(?m)^\|[-}]", text):
        raise InputError("it is wikitext, which is not read. Save the page as the wiki shows it, as HTML.")
