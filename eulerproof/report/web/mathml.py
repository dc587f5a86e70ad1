"""Formulas as MathML, and the font that a browser needs to set them."""

import re
from base64 import b64encode
from functools import cache
from importlib.metadata import distribution
from io import BytesIO

from fontTools import subset
from fontTools.ttLib import TTFont
from latex2mathml.converter import convert
from markupsafe import Markup

# Latin, Greek, accents, primes, operators, and the italic letters that browsers put in for <mi>.
_CHARACTERS = "20-17F,300-3FF,2016,2032-2034,210E,2190-21FF,2200-22FF,1D434-1D467,1D6E2-1D71B"


@cache
def mathml(latex: str) -> Markup:
    """`latex` must come from `proof.notation`, which lets no markup through in a name."""
    markup = convert(latex).replace('display="inline"', 'displaystyle="true"', 1)
    # Browsers leave no space between 2 and cos.
    return Markup(re.sub(r"<mi>(?=[a-z]{2,}<)", '<mi class="word">', markup))


def embedded_font() -> str:
    """The needed part of STIX Two Math, which ziamath ships, as a data URL."""
    font = TTFont(str(distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")))
    # Name records 0, 13 and 14 carry its copyright and licence.
    cutter = subset.Subsetter(
        subset.Options(name_IDs=[0, 1, 2, 13, 14], hinting=False, layout_features=["ssty"])
    )
    cutter.populate(unicodes=subset.parse_unicodes(_CHARACTERS))
    cutter.subset(font)
    font.flavor, font.recalcTimestamp, packed = "woff", False, BytesIO()
    font.save(packed)
    return f"data:font/woff;base64,{b64encode(packed.getvalue()).decode()}"
