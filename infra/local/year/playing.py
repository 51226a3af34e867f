"""Play a generated year, a stage at a time."""

from collections.abc import Callable
from datetime import datetime
from itertools import groupby
from random import Random

from infra.local.cast import Cast, Progress, no_progress
from infra.local.year.candidates import Candidates
from infra.local.year.council import Council
from infra.local.year.programs import Programs
from infra.local.year.story import Story
from infra.local.year.timetable import DAY_OF, Scene, Stage


class Year:
    """`scenes` are those still to be played, in their order.

    `move_clock` is called before each hour's scenes. Where no clock can be moved, the story must
    begin today or later: it is then played ahead of its dates, and no seat lapses.
    """

    def __init__(
        self,
        cast: Cast,
        story: Story,
        move_clock: Callable[[datetime], object] = lambda _: None,
    ):
        self.cast, self.story, self._move_clock = cast, story, move_clock
        self.council, programs = Council(cast, story), Programs(cast, story)
        candidates = Candidates(cast, story, programs.day_ids, self.council.moved)
        everyone = (*self.council.scenes(), *programs.scenes(), *candidates.scenes())
        self.scenes = sorted(everyone, key=_slot)

    def play_until(self, stage: Stage, progress: Progress = no_progress) -> None:
        due = sorted((own for own in self.scenes if own.day < DAY_OF[stage]), key=_slot)
        self.scenes = [own for own in self.scenes if own.day >= DAY_OF[stage]]
        done = 0
        for (day, hour, step), group in groupby(due, _slot):
            minute = Random(f"{day} {hour}").randrange(50)
            self._move_clock(self.story.timetable.at(day, hour, minute))
            done += len(self.cast.all_do(step, lambda own: own.act(), list(group)))
            progress("year", done, len(due))


def _slot(scene: Scene) -> tuple[int, int, str]:
    return scene.day, scene.hour, scene.step
