"""Nobody overwrites what they have not seen: a command can carry what its sender saw."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import JsonValue
from pydantic_core import to_json, to_jsonable_python

from matcher_lambda.formats.documents.json_document import Document, read_document
from matcher_lambda.formats.input.files import File
from matcher_lambda.season.storage.refusals import ChangedError
from matcher_lambda.wording import LANGUAGES

D = TypeVar("D", bound=Document)

_ABSENT: Any = object()


class Command(Document):
    """`seen` holds the command's fields as its sender saw them, and can be left out.

    With it, only what differs from it is changed. If someone else has changed that meanwhile, the
    command is refused with `changed_unseen`, and the refusal has the `present` values.
    """

    seen: dict[str, JsonValue] | None = None

    def applied_to(self, present: Mapping[str, object], asked: object = None) -> dict[str, Any]:
        """The `present` fields as they are to be, in JSON. `asked` stands in for this command."""
        wanted = to_jsonable_python(self if asked is None else asked)
        now, shown, result = to_jsonable_python(present), dict(self.seen or {}), {}
        clashes: list[Any] = []
        for name in filter(wanted.__contains__, now):
            result[name] = wanted[name]
            if name in shown:
                result[name], shown[name] = _merged(shown[name], wanted[name], now[name], clashes)
        if clashes:
            raise ChangedError(shown, clashes)
        return result

    def made_of(self, present: D) -> D:
        """The document as this command, which has the same fields, leaves it."""
        return from_fields(self.applied_to(dict(present)), type(present))

    def require_as_seen(self, in_words: str | None = None, /, **present: object) -> None:
        """For a command whose meaning depends on more than the fields that it sets.

        A refusal quotes `in_words` if given, for values that a person could not read.
        """
        now, seen = to_jsonable_python(present), self.seen or {}
        if clashes := [now[name] for name in now.keys() & seen.keys() if now[name] != seen[name]]:
            raise ChangedError(now, clashes if in_words is None else [in_words])

    def require_entries_as_seen(
        self, field: str, present: Mapping[str, object], wanted: Mapping[str, object]
    ) -> None:
        """For a field of named entries, of which the `wanted` are each replaced whole."""
        now, seen = to_jsonable_python(present), (self.seen or {}).get(field)
        if not isinstance(seen, dict):
            return
        asked = to_jsonable_python(wanted).items()
        if clashes := [now.get(i) for i, new in asked if now.get(i) not in (seen.get(i), new)]:
            raise ChangedError({field: now}, clashes)


def from_fields(fields: Mapping[str, Any], model: type[D]) -> D:
    return read_document(File("", to_json(fields)), model)


def _merged(saw: Any, wants: Any, has: Any, clashes: list[Any]) -> tuple[Any, Any]:
    """The value to store, and `saw` with each clash replaced by its present value."""
    if wants == saw or has in (saw, wants):
        return has if wants == saw else wants, saw
    three = [saw, wants, has]
    if any(isinstance(own, dict) and own.keys() <= set(LANGUAGES) and own for own in three):
        three = [dict.fromkeys(LANGUAGES, own) if isinstance(own, str) else own for own in three]
    if all(isinstance(own, dict) for own in three):
        saw, wants, has = three
        parts = {
            name: _merged(
                saw.get(name, _ABSENT), wants.get(name, _ABSENT), has.get(name, _ABSENT), clashes
            )
            for name in has | wants | saw
        }
        stored, shown = ({n: p[i] for n, p in parts.items() if p[i] is not _ABSENT} for i in (0, 1))
        return stored, shown
    if all(isinstance(own, list) for own in three) and sorted(map(str, saw)) != sorted(
        map(str, wants)
    ):
        kept = [item for item in has if item in wants or item not in saw]
        return [*kept, *(item for item in wants if item not in saw and item not in has)], saw
    clashes.append(None if has is _ABSENT else has)
    return has, has
