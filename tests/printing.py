"""Correct figures from first principles, and tables made of them, for the checker's tests."""

from decimal import ROUND_HALF_UP, Decimal


def axis(p, n):
    """The root of k² = 2 n p (1 − k)."""
    return (2 * n * p + (n * p) ** 2) ** 0.5 - n * p


def balanced(f_c, f_s, n):
    k = n * f_c / (n * f_c + f_s)
    R = f_c * k * (1 - k / 3) / 2
    return {"k": k, "j": 1 - k / 3, "p": f_c * k / (2 * f_s), "R": R, "C": R**-0.5}


def to(value, places, rounding=ROUND_HALF_UP):
    return f"{Decimal(repr(float(value))).quantize(Decimal(1).scaleb(-places), rounding):f}"


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def as_columns(rows):
    widths = [max(len(str(row[at])) for row in rows if len(row) > max(at, 1)) for at in range(max(map(len, rows)))]
    return "\n".join(
        "   ".join(str(cell).rjust(width) for cell, width in zip(row, widths, strict=False)) for row in rows
    )


def as_markdown(rows):
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]])


def as_html(rows):
    return "<table>\n" + "\n".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows) + "</table>"


def wrong(result):
    """The printed figures that fail, with their verdicts."""
    failed = result.frame[~result.frame.verdict.isin(["agrees", "close"])]
    return dict(zip(failed.printed, failed.verdict, strict=True))


STEEL = [step / 1000 for step in range(2, 18, 2)]


def tidy_rows(n=15):
    return [["p", "k", "j"], *([to(p, 3), to(axis(p, n), 3), to(1 - axis(p, n) / 3, 3)] for p in STEEL)]


def wide_rows(ratios=(10, 12, 15, 20), head="{}"):
    return [["p", *map(head.format, ratios)], *([to(p, 3), *(to(axis(p, n), 3) for n in ratios)] for p in STEEL)]
