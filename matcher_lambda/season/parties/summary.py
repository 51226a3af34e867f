"""What only a job can find out about all candidates at once, such as who may be there twice."""

from collections.abc import Iterable

from pydantic import AwareDatetime, ConfigDict, Field

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.mail_log import Outcome
from matcher_lambda.season.parties.roster import (
    Identity,
)
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.store import Record


class Noted(Document):
    """How many programs rank a candidate, and when they were first seen, and with a list."""

    # Earlier versions kept a copy of the candidate's details here too.
    model_config = ConfigDict(extra="ignore")

    ranked_by: int = 0
    registered_at: AwareDatetime | None = None
    listed_at: AwareDatetime | None = None


_UNNOTED = Noted()


class Unreached(Document):
    """A party whom mail did not reach. With no `failure`, mail works again.

    `etag` is that of the mail log which this was read from.
    """

    etag: str
    failure: Outcome | None


class DryRun(Document):
    """`unplaced` has the code of the receipt with which each was left so, by handle.

    `reported` are the programs whose reports it had.
    """

    at: AwareDatetime
    unplaced: dict[str, str]
    reported: tuple[str, ...]


class Outlook(Document):
    """What the programs' reports and the latest dry run say of the candidates, by handle.

    `ranked` has the programs that rank each by hand. Those `with_rule` also rank whoever lists
    them, unless they have `left_out` that candidate by hand.
    """

    reported: tuple[str, ...]
    with_rule: tuple[str, ...]
    ranked: dict[str, tuple[str, ...]]
    left_out: dict[str, tuple[str, ...]]
    dry_run: DryRun | None

    def who_ranks(self, handle: str, listed: Iterable[str]) -> set[str]:
        by_rule = {id_ for id_ in listed if id_ in self.with_rule}
        return by_rule.difference(self.left_out.get(handle, ())).union(self.ranked.get(handle, ()))


class Readiness(Record):
    """As of `at`. `people` and `mail` are keyed by handle.

    `unregistered` are the ids that programs rank and nobody has registered.
    """

    is_shared = True
    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    at: AwareDatetime | None = None
    people: dict[str, Noted] = Field(default_factory=dict)
    unregistered: tuple[str, ...] = Field(default=(), alias="strangers")
    # Failed mail, both to candidates and to programs' staff.
    mail: dict[str, Unreached] = Field(default_factory=dict)
    # Those who filled in the form, and have not opened the link that was mailed to them.
    unconfirmed: tuple[Identity, ...] = ()
    duplicates: tuple[tuple[str, str], ...] = ()
    outlook: Outlook | None = None

    def about(self, handle: str) -> Noted:
        return self.people.get(handle) or _UNNOTED

    def mail_failure(self, handle: str) -> Outcome | None:
        return self.mail[handle].failure if handle in self.mail else None


def readiness_of(season: Season) -> Readiness:
    return season.store.get(season.keys.readiness, Readiness) or Readiness()
