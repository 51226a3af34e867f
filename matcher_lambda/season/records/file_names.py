"""The files that the council can ask for, listed here so that the command line loads quickly."""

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
