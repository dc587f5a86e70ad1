"""Plain words as HTML: z^n and f_1 get their raised and lowered parts, and nothing else is markup."""

import re

from markupsafe import Markup, escape

_GROUP = r"\{([^{}]*)\}|\(([^()]*)\)"
_RAISED = re.compile(rf"\^(?:{_GROUP}|(-?\w+)|-\([^()]*\))")
_LOWERED = re.compile(r"(?<=\b[^\W\d_])_(?:\{([^{}]*)\}|([^\W_]{1,2})\b)")
_CODE = re.compile(r"`([^`]+)`")


def inline(words: str) -> Markup:
    def inner(match: re.Match[str]) -> str:
        return next((group for group in match.groups() if group is not None), match[0][1:])

    html = _RAISED.sub(lambda match: f"<sup>{inner(match)}</sup>", str(escape(words)))
    html = _LOWERED.sub(lambda match: f"<sub>{inner(match)}</sub>", html)
    return Markup(_CODE.sub(r"<code>\1</code>", html))
