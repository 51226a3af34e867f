"""A path into JSON in plain words, for someone who filled in a form and saw no JSON."""

import re

from matcher_lambda.wording import LANGUAGES, Language, area, say

_ITEM = re.compile(r"(\w+)\[(\d+)\](?: \((.*)\))?", re.DOTALL)
_WRAPPERS = ("settings", "overrides")


def plain_path(path: str, program: str | None, language: Language) -> str:
    """`program` is the name of the program that the path leads into, if that is known."""
    steps = (step for step in path.split(" > ") if step not in _WRAPPERS)
    return ", ".join(_plain_step(step, program, language) for step in steps)


def _plain_step(step: str, program: str | None, language: Language) -> str:
    item = _ITEM.fullmatch(step)
    if item is None:
        return _label(step, language)
    key, index, name = item.groups()
    if key == "programs" and program:
        return program
    if name and f"item_{key}" in area("problem"):
        return say(f"problem.item_{key}", language, name=name)
    return say("problem.item", language, list=_label(key, language), number=int(index) + 1)


def _label(key: str, language: Language) -> str:
    if key in LANGUAGES:
        return say(f"account.in_{key}", language)
    for area_name, name in (("problem", f"key_{key}"), ("act", f"setting_{key}")):
        if name in area(area_name):
            label = say(f"{area_name}.{name}", language)
            return label[0].upper() + label[1:]
    return key
