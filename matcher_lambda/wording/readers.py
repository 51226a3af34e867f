"""Which messages candidates and parents see. A council can reword and translate those."""

import tomllib
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files

from matcher_lambda.wording import area


@cache
def _lists() -> dict[str, dict[str, str]]:
    return tomllib.loads((files(__package__) / "readers.toml").read_text("utf-8"))


@cache
def areas(kind: str) -> tuple[str, ...]:
    """One of the lists under `[areas]` in `readers.toml`."""
    return tuple(_lists()["areas"][kind].split())


def all_areas() -> list[str]:
    """In the order in which a candidate meets them, and then by name."""
    entries = (files(__package__) / "catalogue").iterdir()
    names = sorted(entry.name.removesuffix(".toml") for entry in entries)
    return list(dict.fromkeys([*areas("first"), *names]))


@cache
def is_for_candidates(key: str) -> bool:
    area_name, _, name = key.partition(".")
    if area_name in areas("staff") + areas("fixed"):
        return False
    patterns = _lists()["only"].get(area_name) or _lists()["all_but"].get(area_name, "")
    is_named = any(fnmatchcase(name.removesuffix("_one"), own) for own in patterns.split())
    return is_named == (area_name in _lists()["only"])


def keys_of(area_names: list[str]) -> Iterator[str]:
    return (f"{own}.{name}" for own in area_names for name in area(own))


@cache
def candidates_keys() -> tuple[str, ...]:
    theirs = [own for own in all_areas() if own not in areas("staff") + areas("fixed")]
    return tuple(filter(is_for_candidates, keys_of(theirs)))
