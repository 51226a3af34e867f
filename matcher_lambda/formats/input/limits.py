"""The sizes past which an input is refused."""

MEGABYTE = 1024 * 1024

RANKING_PROGRAMS = 500
RANKING_BYTES = 64 * 1024
UPLOAD_BYTES = 10 * MEGABYTE
UNZIPPED_BYTES = 100 * MEGABYTE
FILLED_ROWS = 100_000
FILLED_COLUMNS = 200
# These limit what a user says about how to read a file (`ReadAs`).
SHEETS = 200
CHOSEN_COLUMNS = 2_000
HEADING_LENGTH = 1_000
BACKUP_BYTES = 200 * MEGABYTE
POPULATIONS = 100
# The most seats, or the largest bound. A spreadsheet and a browser hold no larger whole number
# exactly.
COUNT = 10**15
FIRST_YEAR, LAST_YEAR = 1970, 2999
MARKET_BYTES = 1024 * MEGABYTE
JSON_DEPTH = 20
LOOKUPS_A_PROGRAM = 3_000
MESSAGES = 6_000
MAILS_AN_HOUR_TO_ONE_ADDRESS = 4
VISITORS_MAILS_AN_HOUR = 300
VISITORS_MAILS_A_DAY = 2_000
SETTLED_AT_ONCE = 20
PERSONAL_LINE = 600
DAYS_TO_CONFIRM = 365
EXTRA_SEATS = 1_000
LAPSED_AT_ONCE = 20_000


def describe_size(size: int) -> str:
    return f"{size // MEGABYTE} MB" if size >= MEGABYTE else f"{size // 1024} KB"
