"""Authenticator codes on the command line."""

import json
from datetime import timedelta

import pyotp

from infra.client import Client
from matcher_lambda.season.setup.opening import NewSeason, open_season
from matcher_lambda.season.state.authenticator import set_codes_required
from matcher_lambda.season.state.deployment import utc_now
from matcher_lambda.season.state.members import admit_member
from tests.support import people
from tests.support.site import Clock
from tests.support.sqlite_stack import sqlite_stack


def test_a_member_signs_in_and_the_operator_resets_a_lost_phone(terminal, tmp_path):
    clock = Clock()
    clock.now = utc_now()  # by which `recover` dates its link
    with sqlite_stack(tmp_path, clock, None) as deployment:
        open_season(deployment, NewSeason.model_validate(people.new_season()), "Member")
        token = admit_member(deployment, "Member")
        link = token.link(deployment.site_url, "en")
        with Client(deployment.site_url, token.text) as client:
            begun = client.post("council/authenticator/setup")
            phone = pyotp.TOTP(begun["key"])
            first = {"setup": begun["setup"], "code": phone.at(clock.now)}
            client.post("council/authenticator/confirm", first)
        set_codes_required(deployment, "Member", is_required=True)

        for _ in range(2):  # yesterday's link is good for today's code
            clock.now += timedelta(days=1)
            assert "sign-in" in terminal("season", "--link", link, "status", status=2).err
            signed_in = terminal("council", "--link", link, "sign-in", phone.at(clock.now))
            link = json.loads(signed_in.out)["link"]
            assert "sign_in" in terminal("season", "--link", link, "log").out

        reset = terminal(
            "council", "recover", "Member", "--reset-authenticator", "--data", tmp_path
        )
        new = json.loads(reset.out)["link"]
        assert "set up an authenticator" in terminal("season", "--link", new, "log", status=2).err
        assert terminal("season", "--link", link, "status", status=2).err
