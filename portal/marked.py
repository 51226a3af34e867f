"""A page with marks in place of its words, which only a season with its own words loads."""

import json
import re
from collections.abc import Callable

from matcher_lambda.wording import Language, area, texts_of
from portal.assets import assets
from portal.manual import Phrase

# Characters for private use, around a message's place in the list.
_OPEN, _CLOSE = "\ue000", "\ue001"
_PARTS = re.compile(
    r"<title>(.*?)</title>.*?<body[^>]*?data-wording='[^']*'>(.*)</body>", re.DOTALL
)


def marked_script(render: Callable[[Callable[..., str], Phrase], str], language: Language) -> str:
    """`render` makes the page with the given stand-ins for `say` and for a phrase of the manual."""
    messages: list[tuple[str, str, dict[str, object]]] = []

    def place(key: str, usual: str, /, **values: object) -> str:
        if (message := (key, usual, values)) not in messages:
            messages.append(message)
        return f"{_OPEN}{messages.index(message)}{_CLOSE}"

    def mark(key: str, _: Language, /, **values: object) -> str:
        area_name, name = key.split(".")
        if values.get("count") == 1 and f"{name}_one" in area(area_name):
            key = f"{key}_one"
        return place(key, texts_of(key)[language], **values)

    [(title, body)] = _PARTS.findall(render(mark, place))
    page = {"title": title, "body": body, "messages": messages}
    code = assets()["scripts/own-words.js"].decode()
    return f"var markedPage = {json.dumps(page, ensure_ascii=False)};\n{code}"
