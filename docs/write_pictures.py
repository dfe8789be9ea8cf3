"""Draw the manual's pictures, once `tablegen build` has made the book: python docs/write_pictures.py"""

import io
import shutil
import subprocess
import sys
from pathlib import Path

import pypdfium2
from PIL import Image, ImageOps
from playwright.sync_api import sync_playwright

DOCS = Path(__file__).parent
sys.path.append(str(DOCS.parent / "tests"))
from scanning import constants, drawn, worn  # noqa: E402

book = pypdfium2.PdfDocument(DOCS.parent / "output" / "treatise.pdf")
texts = [page.get_textpage().get_text_range() for page in book]
table_11 = next(at for at, text in enumerate(texts) if "Part 1. Constants" in text and "Item" in text)
pages = [book[at].render(1.5, grayscale=True).to_pil() for at in range(table_11, table_11 + 3)]
pages = [ImageOps.expand(page.convert("L"), 1, 170) for page in pages]
spread = Image.new("L", (len(pages) * pages[0].width, pages[0].height))
for side, page in enumerate(pages):
    spread.paste(page, (side * page.width, 0))
spread.quantize(16).save(DOCS / "pages.png", optimize=True)

rows = [row[:3] for row in constants(15, [step / 1000 for step in range(2, 14)])]
rows[4][1], rows[9][2] = ".844", ".886"
page = drawn([["Steel ratio", "Neutral axis", "Lever arm"], *rows], "TABLE 7. BEAM CONSTANTS")
worn(page, askew=0.8).quantize(16).save(DOCS / "scan.png", optimize=True)

command = [sys.executable, "-m", "tablegen", "serve", "--port", "0", "--no-browser"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
    try:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        window = browser.new_page(viewport={"width": 1280, "height": 820})
        address = server.stdout.readline().strip()
        beam = "span=16 ft&support=simple&b=12&h=24&d=22&bars=3-%238&f_c=650&f_s=16000&n=15"
        window.goto(f"{address}solvers/beam-rating?{beam}")
        Image.open(io.BytesIO(window.screenshot())).quantize(32).save(DOCS / "browser.png", optimize=True)

        window.goto(f"{address}check")
        window.locator("#file").set_input_files(DOCS / "scan.png")
        window.get_by_role("button", name="Check", exact=True).click()
        window.wait_for_selector("#finding", timeout=60_000)
        window.set_viewport_size({"width": 1280, "height": 700})
        Image.open(io.BytesIO(window.screenshot())).quantize(64).save(DOCS / "workbench.png", optimize=True)
    finally:
        server.terminate()
