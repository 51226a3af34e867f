"""Changes that take a season through deadline day and its later rounds."""

from collections.abc import Sequence
from datetime import datetime
from typing import Self

from matcher_lambda.season.state.later_round import Round
from matcher_lambda.season.state.season_record.fields import Release, SeasonFields
from matcher_lambda.season.storage.refusals import ConflictError


class StageChanges(SeasonFields):
    # Deadline day

    def with_extension(self, handle: str, until: datetime | None) -> Self:
        if self.sealed:
            raise ConflictError("submissions_sealed")
        others = {other: end for other, end in self.extensions.items() if other != handle}
        return self.copy_with(extensions=others | ({handle: until} if until else {}))

    def closed_now(self) -> Self:
        return self.copy_with(closed=True)

    def reopened(self, now: datetime) -> Self:
        if self.release is not None:
            raise ConflictError("already_released")
        if now > self.settings.deadline:
            raise ConflictError("deadline_passed")
        return self.unsealed().copy_with(closed=False)

    def unsealed(self) -> Self:
        """The next intake begins, closed to all but the council and those with an extension."""
        self.require_no_rounds()
        return self._in_next_intake()

    def _in_next_intake(self) -> Self:
        if not self.sealed:
            return self
        return self.copy_with(closed=True, sealed=False, intake=self.intake + 1)

    def with_seal(self, now: datetime, unacknowledged: Sequence[str] = ()) -> Self:
        """`unacknowledged` are programs with no report, of which the council may not know."""
        if self.phase(now) == "open":
            raise ConflictError("still_open")
        if not self.sealed and self.running_extensions(now):
            raise ConflictError("extension_open")
        if not self.sealed and self.disputes:
            raise ConflictError("dispute_open")
        if unacknowledged:
            raise ConflictError("programs_missing", programs=", ".join(unacknowledged))
        return self.copy_with(sealed=True)

    def with_public_text(self, text: str) -> Self:
        """The public half of the lottery's seed. The first one stays for good."""
        return self.copy_with(public_text=text) if self.public_text is None else self

    def with_release(self, release: Release) -> Self:
        if self.release is not None and self.release.run == release.run:
            return self
        if not self.sealed or self.official_run != release.run:
            raise ConflictError("run_superseded")
        return self.copy_with(release=release, first_release=self.first_release or release.run)

    def with_correction_cancelled(self, release: Release, now: datetime) -> Self:
        if self.phase(now) == "released":
            return self
        if self.repaired_in > release.intake:
            raise ConflictError("correction_repaired")
        return self._back_to(release.intake)

    def _back_to(self, sealed_intake: int) -> Self:
        intake = self.intake + 1
        cancelled = self.cancelled | {intake: sealed_intake}
        return self.copy_with(intake=intake, sealed=True, cancelled=cancelled, extensions={})

    # Later rounds

    def with_round_opened(self, until: datetime | None, now: datetime) -> Self:
        """A round that is under way is opened again, and then needs a new run."""
        if self.round_under_way:
            return self._in_next_intake()._with_round(self._idle_round().open_until(until))
        if self.phase(now) != "released":
            raise ConflictError("correction_under_way" if self.release else "not_released")
        if not self.settings.waiting_lists:
            raise ConflictError("no_waiting_lists")
        new = Round(after=self.cancelled.get(self.intake, self.intake), until=until)
        return self._in_next_intake().copy_with(rounds=(*self.rounds, new), extensions={})

    def with_round_cancelled(self, sealed_intake: int) -> Self:
        if self.round_under_way is None:
            return self
        if self.intake != sealed_intake:
            raise ConflictError("round_superseded")
        after = self._idle_round().after
        if self.repaired_in > after:
            raise ConflictError("round_repaired")
        return self._back_to(after).copy_with(rounds=self.rounds[:-1])

    def with_round_releasing(self, run: str, is_releasing: bool) -> Self:
        if self.has_released(run):
            return self
        if not (self.round_under_way and self.sealed and run == self.round_run):
            raise ConflictError("round_superseded")
        return self._with_round(self.round_under_way.releasing(is_releasing))

    def with_round_released(self, run: str, at: datetime) -> Self:
        return (
            self if self.has_released(run) else self._with_round(self.rounds[-1].released(run, at))
        )

    def has_released(self, round_run: str) -> bool:
        return any(earlier.run == round_run for earlier in self.rounds)

    def _idle_round(self) -> Round:
        if self.rounds[-1].is_releasing:
            raise ConflictError("round_releasing")
        return self.rounds[-1]

    def _with_round(self, last: Round) -> Self:
        return self.copy_with(rounds=(*self.rounds[:-1], last))
