"""Cells that say yes or no."""

import re

from quakesource.io._table._headings import plain

# A spreadsheet saves true and false in the language of its menus.
_YES = re.compile(
    "10?|true|t|yes|y|x|ja|oui|sim?|wahr|vrai|verdadei?ro|vero|waar|san[tdn]|tosi|pra[wv]da|igaz"
    "|dogru|истина"
)
_NO = re.compile(
    "00?|false|f|non?|n|nein|nee|nej|nao|falsch|faux|falso|onwaar|falskt?|usann|epatosi|fałsz"
    "|nepravda|hamis|yanlis|ложь"
)


def yes_or_no(cell: str) -> bool | None:
    """None for any other word."""
    word = plain(cell)
    return True if _YES.fullmatch(word) else False if _NO.fullmatch(word) else None
