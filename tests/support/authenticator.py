"""A council member who has set up an authenticator."""

from datetime import timedelta

import pyotp

from matcher_lambda.season.state.members import admit_member
from tests.support.world import Actor

CODES = "/api/council/authenticator"


class Phone:
    def __init__(self, world, name="Test Member"):
        self.world = world
        self.link = Actor(world, admit_member(world.deployment, name).text, "council/seasons/2030")
        begun = self.link.do(f"{CODES}/setup")
        self.key = begun["key"]
        first = {"setup": begun["setup"], "code": self.code()}
        self.member = self._with(self.link.do(f"{CODES}/confirm", first))

    def code(self, steps_ahead=0):
        return pyotp.TOTP(self.key).at(self.world.now + timedelta(seconds=30 * steps_ahead))

    def wrong_code(self):
        near = {self.code(steps) for steps in (-1, 0, 1)}
        return next(digit * 6 for digit in "0123" if digit * 6 not in near)

    def give(self, code):
        return self.link.post(f"{CODES}/pass", {"code": code})

    def signed_in(self, steps_ahead=0):
        return self._with(self.link.do(f"{CODES}/pass", {"code": self.code(steps_ahead)}))

    def _with(self, issued):
        return Actor(self.world, f"{self.link.token}.{issued['text']}", self.link.base)
