"""The files that the council can ask for, listed here so that the command line loads quickly."""

from typing import Literal

ExportName = Literal[
    "links.csv",
    "report.html",
    "report.xlsx",
    "inquiry.html",
    "audit.zip",
    "anonymised.json",
    "backup.zip",
]
