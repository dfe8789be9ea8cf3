"""Draw the README's pictures, once `tablegen build` has made the book: python docs/write_pictures.py"""

import sys
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps

DOCS = Path(__file__).parent
sys.path.append(str(DOCS.parent / "tests"))
from scanning import constants, drawn, worn  # noqa: E402

book = pypdfium2.PdfDocument(DOCS.parent / "output" / "treatise.pdf")
texts = [page.get_textpage().get_text_range() for page in book]
second_half = next(at for at, text in enumerate(texts) if "Top and Bottom (continued)" in text)
pages = [book[at].render(1.5, grayscale=True).to_pil() for at in (second_half, second_half + 1)]
pages = [ImageOps.expand(page.convert("L"), 1, 170) for page in pages]
spread = Image.new("L", (2 * pages[0].width, pages[0].height))
for side, page in enumerate(pages):
    spread.paste(page, (side * page.width, 0))
spread.quantize(16).save(DOCS / "pages.png", optimize=True)

rows = [row[:3] for row in constants(15, [step / 1000 for step in range(2, 14)])]
rows[4][1], rows[9][2] = ".844", ".886"
page = drawn([["Steel ratio", "Neutral axis", "Lever arm"], *rows], "TABLE 7. BEAM CONSTANTS")
worn(page, askew=0.8).quantize(16).save(DOCS / "scan.png", optimize=True)
