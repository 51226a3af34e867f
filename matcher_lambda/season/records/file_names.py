"""The files that the council can ask for, listed here so that the command line loads quickly."""

import re
from typing import Literal, get_args

TableName = Literal[
    "candidates.csv", "candidates.xlsx", "programs.csv", "programs.xlsx", "log.csv", "log.xlsx"
]
ExportName = Literal[
    "links.csv",
    "phones.csv",
    "report.html",
    "report.xlsx",
    "inquiry.html",
    "audit.zip",
    "anonymised.json",
    "backup.zip",
    "placements.csv",
    "placements.xlsx",
    TableName,
]
# These are of the season as it is now. Each of the others is of one run.
OF_THE_SEASON: tuple[ExportName, ...] = (
    "links.csv",
    "phones.csv",
    "backup.zip",
    "placements.csv",
    "placements.xlsx",
    *get_args(TableName),
)

_USUAL_RUN = "official-1"
_LONGEST_PART = 80


def download_name(season: str, file: str, run: str = "", program: str = "") -> str:
    """It says which program and which run the file is of, so that two files are told apart."""
    stem, _, suffix = file.rpartition(".")
    parts = (season, stem, program, "" if run == _USUAL_RUN else run)
    plain = ("-".join(re.findall(r"\w+", re.sub("['\"׳״]", "", part))) for part in parts)
    return f"{'-'.join(part[:_LONGEST_PART] for part in plain if part)}.{suffix}"
