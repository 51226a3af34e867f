"""The season's own document. All that must change atomically is in it."""

from typing import Self

from matcher_lambda.season.state.audit_entry import AuditEntry
from matcher_lambda.season.state.season_record.fields import Condition
from matcher_lambda.season.state.season_record.people import PeopleChanges
from matcher_lambda.season.state.season_record.set_up import SetUpChanges
from matcher_lambda.season.state.season_record.stages import StageChanges


class SeasonRecord(SetUpChanges, StageChanges, PeopleChanges):
    """Each change may refuse, and changes nothing more when it is made a second time."""

    is_shared = True

    def with_last_entry(self, entry: AuditEntry) -> Self:
        return self.copy_with(last_act=entry)

    def in_condition(self, condition: Condition) -> Self:
        return self.copy_with(condition=condition)
