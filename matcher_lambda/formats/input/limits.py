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
PRIORITY_STEPS = 20
MARKET_FILES = 10
# The most seats, or the largest bound. A spreadsheet and a browser hold no larger whole number
# exactly.
COUNT = 10**15
FIRST_YEAR, LAST_YEAR = 1970, 2999
MARKET_BYTES = 1024 * MEGABYTE
JSON_DEPTH = 20
REQUEST_BYTES = 2 * MEGABYTE
# In a request, for a text or a list whose type has no limit of its own, and for long prose.
TEXT_LENGTH, ITEMS, LONG_TEXT_LENGTH = 10_000, 40_000, 100_000
SEARCH_LENGTH = 1_000
TRIAL_CHANGES = 200
# Lambda takes 6 MB, of which base64 and JSON's escapes need a part.
ANSWER_BYTES = 4 * MEGABYTE
# One object of a backup is read whole. Real ones pack about 10 to 1, and a zip bomb 1,000 to 1.
PACKING, ANY_PACKING_BYTES = 100, 10 * MEGABYTE
LOOKUPS_A_PROGRAM = 3_000
MESSAGES = 6_000
MAILS_AN_HOUR_TO_ONE_ADDRESS = 4
VISITORS_MAILS_AN_HOUR = 300
VISITORS_MAILS_A_DAY = 2_000
SETTLED_AT_ONCE = 20
PERSONAL_LINE = 600
# A program's free notices in a season, their recipients in all, and the length of one.
NOTICES, NOTICE_RECIPIENTS, NOTICE_LENGTH = 200, 12_000, 4_000
APPLICANTS = 3_000
APPLICATION_MAILS_AN_HOUR = 15
REMINDERS, REMIND_DAYS = 10, 365
KEEP_DAYS = 3650
SMS_LENGTH = 600
VISIT_DAYS = 200
PLACE_LENGTH = 300
DESCRIPTION_LENGTH, LINK_LENGTH = 3_000, 500
FACTS, FACT_OPTIONS, FACT_LABEL_LENGTH = 8, 30, 60
# Of an uploaded picture, and then the longest side of what is published, in pixels.
JPEG_MEGAPIXELS, PICTURE_MEGAPIXELS = 55, 20
LOGO_SIDE, PICTURE_SIDE = 192, 1200
COLLEAGUES = 50
WORKSPACE_BYTES = 4 * MEGABYTE
CONTACT_LENGTH = 300
# Removed questions are kept, for the sake of their answers.
QUESTIONS, QUESTIONS_EVER, OPTIONS = 30, 200, 50
QUESTION_LENGTH, SHORT_ANSWER_LENGTH, LONG_ANSWER_LENGTH = 300, 300, 4_000
NOTE_LENGTH = 2_000
# The council's notes of calls with one candidate, and the length of one.
CALLS, CALL_LENGTH = 100, 1_000
# Merging two rows joins their notes.
CELL_LENGTH = 10_000
EDITS_AT_ONCE = 2_000
SUBJECT_LENGTH = 200
ANNOUNCEMENT_LENGTH = 10_000
BANNER_LENGTH = 300
OWN_PAGE_LENGTH = 20_000
SELECTED_AT_ONCE = 40_000
ROWS_AT_ONCE = 5_000
DAYS_TO_CONFIRM = 365
EXTRA_SEATS = 1_000
LAPSED_AT_ONCE = 20_000
# A season's own words. A language's name is as short as a noun.
NOUN_LENGTH, MESSAGE_LENGTH, REWORDED_AT_ONCE, ADDED_LANGUAGES = 40, 3_000, 2_000, 8
# A figure about fewer people than this can point at one of them.
SMALL_GROUP = 5


def describe_size(size: int) -> str:
    return f"{size // MEGABYTE} MB" if size >= MEGABYTE else f"{size // 1024} KB"
