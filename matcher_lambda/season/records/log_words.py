"""The log's entries in words. It stores people by handle, so an erasure need not rewrite it."""

import json
from dataclasses import dataclass
from datetime import datetime

from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.season.notices.times import local_time
from matcher_lambda.season.parties.roster import people_of
from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.audit_log import ALWAYS, is_after, whole_log
from matcher_lambda.season.state.copies import Patience
from matcher_lambda.season.state.season import Season
from matcher_lambda.wording import Language, area, say

_UNSAID = ("language", "job", "ticket", "candidates")
_PEOPLE = ("candidate", "other")
_MOST_NAMED = 8


@dataclass(frozen=True)
class Told:
    by: str
    text: str
    about: list[str]


class LogReader:
    def __init__(self, season: Season, language: Language, patience: Patience | None = None):
        self._season, self._language = season, language
        people = people_of(season, patience)
        self.log, self._people = whole_log(season, patience), people.values
        self.is_whole = people.is_whole and self.log.is_whole
        self._programs = {
            key: season.program_name(listing.id, language)
            for handle, listing in season.listings.items()
            for key in (listing.id, handle)
        }

    def _held_since(self, handle: str) -> datetime:
        own = self._people.get(handle)
        return self.log.held_since(handle, bool(own.taken_in)) if own else ALWAYS

    def about(self, handle: str) -> list[AuditEntry]:
        """Nothing of an earlier holder of their id is among them."""
        return self.log.about(handle, self._held_since(handle))

    def tell(self, entry: AuditEntry) -> Told:
        about = []
        for name, detail in entry.details.items():
            values = detail if isinstance(detail, tuple) else (str(detail),)
            if name not in _UNSAID:
                about += [self._in_words(name, value, entry) for value in values[:_MOST_NAMED]]
                about += [f"+{len(values) - _MOST_NAMED}"] if values[_MOST_NAMED:] else []
        by = self._programs.get(entry.by) or self._word(f"by_{entry.by}") or entry.by
        if entry.by in self._people:
            by = self._in_words("candidate", entry.by, entry)
        return Told(by, say(f"act.{entry.what}", self._language), list(filter(None, about)))

    def _in_words(self, name: str, value: str, entry: AuditEntry) -> str:
        if name in _PEOPLE:
            line = self._people.get(value) if is_after(entry, self._held_since(value)) else None
            return f"{line.name or ''} ({line.id})".strip() if line else self._word("someone")
        if name == "until":
            return local_time(self._season, datetime.fromisoformat(value), self._language)
        if name == "run":
            kind, _, number = value.partition("-")
            return say(f"act.run_{kind}", self._language, number=number)
        if name in ("attribute", "attributes"):
            names = [value] if name == "attribute" else json.loads(value)
            return ", ".join(attribute_label(own, self._language) for own in names)
        if name == "missing":
            return say("act.without", self._language, program=self._programs.get(value, value))
        if name == "mechanism":
            return say(f"site.mechanism_{value.replace('-', '_')}", self._language)
        word = self._word(f"{name.removesuffix('s')}_{value}".replace(".", "_"))
        return word or self._programs.get(value, value)

    def _word(self, name: str) -> str:
        return say(f"act.{name}", self._language) if name in area("act") else ""
