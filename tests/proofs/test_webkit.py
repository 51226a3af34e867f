"""A candidate's year in WebKit, the engine of every browser on an iPhone, in Hebrew at 360 px."""

import os
import shutil
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common.exceptions import (
    ElementClickInterceptedException,
    ElementNotInteractableException,
    StaleElementReferenceException,
)
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from infra.local.outbox import Outbox
from matcher_lambda.formats.documents.market_document import ProgramDocument
from matcher_lambda.wording import say
from site_build.freeze import build_site
from tests.support.after_match import SETTINGS
from tests.support.live import wait_until
from tests.support.markets import program
from tests.support.site import BETWEEN_TAPS, Clock, Site
from tests.support.sqlite_stack import sqlite_stack

HER, ADDRESS = "990000044", "he@example.org"
_NOT_YET = (
    ElementClickInterceptedException,
    ElementNotInteractableException,
    StaleElementReferenceException,
)


class Phone:
    def __init__(self, driver):
        self.driver, self.wait = driver, WebDriverWait(driver, 30, 0.1, _NOT_YET).until

    def find(self, selector):
        def shown(driver):
            found = driver.find_elements(By.CSS_SELECTOR, selector)
            return next((one for one in found if one.is_displayed()), None)

        return self.wait(shown, selector)

    def tap(self, *selectors):
        def click(selector):
            control = self.find(selector)
            self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", control)
            return control.click() or True

        for selector in selectors:
            self.wait(lambda _, own=selector: click(own), selector)
            time.sleep(BETWEEN_TAPS)

    def sees(self, selector, text):
        self.wait(lambda _: text in self.find(selector).text, f"{selector}: {text}")
        assert self.driver.execute_script("return document.documentElement.scrollWidth") <= 360


@pytest.fixture
def phone(tmp_path):
    with ExitStack() as stack:
        command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "800x900x24"]
        screen = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        stack.callback(screen.terminate)
        more = {"DISPLAY": f":{screen.stdout.readline().strip()}", "DOWNLOADS": str(tmp_path)}
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(Path(__file__).with_name("webkit_window.py"))
        options.set_capability("browserName", "phone")
        # With its driver named, Selenium looks for none on the network.
        service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=os.environ | more)
        yield Phone(stack.enter_context(webdriver.WebKitGTK(options, service)))


@pytest.fixture
def site(tmp_path):
    build_site(tmp_path / "site")
    clock, outbox = Clock(), Outbox()
    (tmp_path / "data").mkdir()
    with sqlite_stack(tmp_path / "data", clock, outbox.add, tmp_path / "site") as deployment:
        yield Site(None, deployment, clock, outbox, "2030")


def test_from_registering_to_a_seat_by_an_offer(site, phone, tmp_path):
    site.set(**SETTINGS)
    site.visit_day("negev")
    phone.driver.get(f"{site.deployment.site_url}/he/index.html")
    phone.tap("#to-register")
    typed = {"name": "Test He", "id": HER, "email": ADDRESS, "school": "S", "city": "C"}
    for field, text in typed.items():
        phone.find(f"#{field}").send_keys(text)
    phone.tap("[name=gender]", "#registration [type=submit]")
    phone.sees("#sent-to", ADDRESS)

    phone.driver.get(site.link_mailed_to(ADDRESS))
    phone.tap("#next-apply", ".program:last-child [data-action=apply]", "#day-options input")
    phone.tap("#applying-send", "#applied a")
    phone.tap("#tab-visits")
    phone.sees("#application-list", "נגב")
    phone.tap("#tab-programs", "[data-action=add]", "[data-action=add]", "#to-list")
    phone.tap("[data-action=down]")
    phone.driver.refresh()
    phone.sees("#list-heading", say("rank.your_draft", "he"))
    phone.tap("#to-check", "#submit")
    phone.sees("#receipt-heading", say("rank.received", "he"))
    assert site.submission_of(HER)["ranking"] == ["golan", "negev"]
    phone.tap("#own-data")
    saved = tmp_path / say("site.own_data_file", "he")
    wait_until(lambda: saved.exists() and "Test He" in saved.read_text("utf-8"))

    site.report("galil", "golan")
    site.cast.submit_report(ProgramDocument.model_validate(program("negev", 1, {HER: 1})))
    site.cast.close_run_and_release()
    phone.driver.refresh()
    phone.tap("#next-result")
    phone.sees("#program-name", "נגב")
    phone.tap("#choose-leave", "#answer-form [type=submit]", "#confirmation [value=yes]")
    phone.tap("#join [type=submit]")
    phone.find("#joined")
    site.offer("galil", HER)
    phone.driver.refresh()
    phone.tap("#offers [data-action=accept]", "#confirmation [value=yes]")
    phone.sees("#program-name", "גליל")
