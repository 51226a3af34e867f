#!/usr/bin/python3
"""A phone's screen of WebKit for its driver. The stock window is wider, and saves no download.

It runs on the system's Python, which has the bindings. Downloads go to the folder `DOWNLOADS`.
"""

import os
from importlib import import_module
from pathlib import Path

import gi

gi.require_versions({"Gtk": "3.0", "WebKit2": "4.1"})
Gtk, WebKit = (import_module(f"gi.repository.{name}") for name in ("Gtk", "WebKit2"))

SIZE = 360, 740


def open_window(_session, context):
    window = Gtk.Window(decorated=False, default_width=SIZE[0], default_height=SIZE[1])
    page = WebKit.WebView(web_context=context, is_controlled_by_automation=True)
    page.connect("close", Gtk.main_quit)
    window.add(page)
    window.show_all()
    return page


def meet_driver(context, session):
    about = WebKit.ApplicationInfo()
    about.set_name("phone")
    about.set_version(WebKit.MAJOR_VERSION, WebKit.MINOR_VERSION, WebKit.MICRO_VERSION)
    session.set_application_info(about)
    session.connect("create-web-view", open_window, context)


def choose_folder(download, name):
    download.set_destination((Path(os.environ["DOWNLOADS"]) / name).as_uri())
    return True


def main():
    context = WebKit.WebContext.new_ephemeral()
    context.set_automation_allowed(True)
    context.connect("automation-started", meet_driver)
    context.connect(
        "download-started", lambda _, own: own.connect("decide-destination", choose_folder)
    )
    Gtk.main()


if __name__ == "__main__":
    main()
