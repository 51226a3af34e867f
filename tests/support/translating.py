"""Two generated languages, and a translator who fills in our workbook."""

import io
import re
import string

from openpyxl import load_workbook

# Their codes are of the range that is kept for private use.
RIGHT_TO_LEFT = {"code": "qaa", "name": "تجربة", "direction": "rtl", "fallback": "en"}
LEFT_TO_RIGHT = {"code": "qab", "name": "Проба", "direction": "ltr", "fallback": "he"}

_ALPHABETS = {"qaa": "ابتثجحخدذرزسشصضطظعغفقكلمنه", "qab": "абцдефгхийклмнопярстувшжыз"}


def translated(text, code):
    """Each Latin letter becomes one of another script. The blanks stay."""
    table = str.maketrans(string.ascii_letters, _ALPHABETS[code] + _ALPHABETS[code].upper())
    return re.sub(r"\{\w+\}|[^{]+", lambda m: m[0] if "{" in m[0] else m[0].translate(table), text)


def filled(workbook, code, but=(), edit=lambda book: None):
    """With every message translated from English, but those of these keys."""
    book = load_workbook(io.BytesIO(workbook))
    for key, *_, english, own in book.worksheets[0].iter_rows(min_row=2):
        if key.value not in but and re.search("[a-zA-Z]", re.sub(r"\{\w+\}", "", english.value)):
            own.value = translated(english.value, code)
    edit(book)
    book.save(file := io.BytesIO())
    return file.getvalue()
