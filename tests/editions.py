"""A small book with two misprints: 298 for 17², and 5413 for 17³. Its third table follows no law."""

from pathlib import Path


def powers(title, power, misprint, numbers=range(10, 26)):
    rows = (f"{x:>6}  {misprint if x == 17 else x**power:>6}" for x in numbers)
    return "\n".join([title, "", "Number   Power", *rows])


SQUARES, CUBES = powers("TABLE 2. Squares.", 2, 298), powers("TABLE 3. Cubes.", 3, 5413)
PRICES = """TABLE 4. Prices of Stores.

Article     Barrels   Price
Flour           120    4.75
Salt pork        14   11.20
Vinegar          73    2.05
Molasses          9   17.40
Rice             41    6.35"""
BOOK = f"{SQUARES}\n\n\n{CUBES}\n\n\n{PRICES}\n"
SQUARES_FILE = Path("work/tables/001.toml")


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def decide(file, **keys):
    """Add a decision by hand, as an editor would."""
    with Path(file).open("a", encoding="utf-8") as stream:
        stream.write("\n[[decisions]]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items()))
