"""The names of units as engineers write them, in any letter case. These outrank pint's, which serves for the rest.

pint would read `pli` as a picolink, `mt` as a kilogram, `nm` as a nanometre and `lbft` not at all.
"""

from fractions import Fraction

GRAVITY = Fraction("9.80665")
POUND, INCH = Fraction("0.45359237") * GRAVITY, Fraction("0.0254")


def _spellings(sizes: dict[str, Fraction | int]) -> dict[str, Fraction]:
    return {name: Fraction(size) for names, size in sizes.items() for name in names.split()}


# In newtons. A pound and a kilogram are weights in every book that we serve.
FORCES = _spellings(
    {
        "lb lbs lbf pound pounds #": POUND,
        "oz ounce ounces": POUND / 16,
        "kip kips k klb klbf": 1000 * POUND,
        "cwt cwts hundredweight": 100 * POUND,
        "long_cwt": 112 * POUND,
        "short_cwt": 100 * POUND,
        "short_ton short_tons net_ton net_tons us_ton us_tons": 2000 * POUND,
        "long_ton long_tons gross_ton gross_tons imperial_ton imperial_tons": 2240 * POUND,
        "kg kgs kgf kp kilo kilos kilogram kilograms kilogramme kilogrammes": GRAVITY,
        "t tf mt tonne tonnes metric_ton metric_tons": 1000 * GRAVITY,
        "n newton newtons": 1,
        "dan": 10,
        "kn": 1000,
        "mn": 10**6,
    }
)
# In metres.
LENGTHS = _spellings(
    {
        'in ins inch inches "': INCH,
        "ft foot feet '": 12 * INCH,
        "yd yds yard yards": 36 * INCH,
        "mm millimetre millimetres millimeter millimeters": Fraction(1, 1000),
        "cm cms centimetre centimetres centimeter centimeters": Fraction(1, 100),
        "m metre metres meter meters": 1,
    }
)
COMPOUNDS = {
    "psi": "lb/in2", "psf": "lb/ft2", "pcf": "lb/ft3", "pci": "lb/in3", "pcy": "lb/yd3", "plf": "lb/ft", "pli": "lb/in",
    "ksi": "kip/in2", "ksf": "kip/ft2", "kcf": "kip/ft3", "klf": "kip/ft", "kli": "kip/in", "ksc": "kg/cm2",
    "at": "kg/cm2", "pa": "N/m2", "kpa": "kN/m2", "mpa": "N/mm2", "gpa": "kN/mm2", "qcm": "cm2", "qm": "m2",
    "qmm": "mm2", "cbm": "m3", "sf": "ft2", "sft": "ft2", "cf": "ft3", "cft": "ft3", "cy": "yd3", "lf": "ft",
    **{f"{shape}{length}": f"{length}{power}" for shape, power in [("sq", 2), ("cu", 3)] for length in LENGTHS},
    **{
        spelt: f"{force} {length}"
        for forces, lengths in [("lb lbs lbf kip kips k", "in ft"), ("n kn kg kgf kp t", "mm cm m")]
        for force in forces.split()
        for length in lengths.split()
        for spelt in (force + length, length + force)
        if spelt not in FORCES
    },
}  # fmt: skip

# Names that mean different things to different readers, and what to write instead.
AMBIGUOUS = {
    **dict.fromkeys(["ton", "tons", "tsf", "tsi"], "Write short tons (2000 lb), long tons (2240 lb) or tonnes."),
    "mp": "Write tonnes for a megapond, or MPa.",
}
CAUTIONS = dict.fromkeys(
    ["cwt", "cwts", "hundredweight"], "was taken as 100 lb, not 112. For the British hundredweight write long cwt."
)
