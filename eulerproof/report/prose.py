"""Plain words as HTML or Markdown. z^n, f_1 and `code` are set as such, and nothing else is markup."""

import re
from collections.abc import Callable

from markupsafe import Markup, escape

_MARKED = re.compile(
    r"`(?P<code>[^`]+)`"
    r"|\^(?P<sup>\{[^{}]*\}|-?\([^()]*\)|-?\w+)"
    r"|(?<=\b[^\W\d_])_(?P<sub>\{[^{}]*\}|[^\W_]{1,2}\b)"
)


def as_html(words: str) -> Markup:
    return Markup(_tagged(words, lambda piece: str(escape(piece))))


def as_markdown(words: str) -> str:
    return _tagged(" ".join(words.split()), _inert_in_markdown)


def _tagged(words: str, inert: Callable[[str], str]) -> str:
    pieces, position = [], 0
    for match in _MARKED.finditer(words):
        tag = str(match.lastgroup)
        inner = match[tag][1:-1] if tag != "code" and match[tag][0] in "{(" else match[tag]
        pieces += [inert(words[position : match.start()]), f"<{tag}>{inert(inner)}</{tag}>"]
        position = match.end()
    return "".join([*pieces, inert(words[position:])])


def _inert_in_markdown(words: str) -> str:
    """Text that Markdown, HTML and MathJax all leave as text."""
    words = re.sub(r"[\\`*_\[\]|~#]", r"\\\g<0>", words)
    for character, spelling in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("$", "<span>$</span>")):
        words = words.replace(character, spelling)
    return words
