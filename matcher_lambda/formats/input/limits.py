"""The sizes past which an input is refused.

Each comment is a line of docs/reference/limits.md, with the next line's numbers in its blanks.
"""

MEGABYTE = 1024 * 1024

# --- Files

# An uploaded file: {}, or {} once unzipped
UPLOAD_BYTES, UNZIPPED_BYTES = 10 * MEGABYTE, 100 * MEGABYTE
# A sheet: {} filled rows and {} filled columns
FILLED_ROWS, FILLED_COLUMNS = 100_000, 200
# Your choices of how to read a file: {} sheets, {} columns, and {} characters in a heading
SHEETS, CHOSEN_COLUMNS, HEADING_LENGTH = 200, 2_000, 1_000
# A market that is loaded into a season: {} files, as one upload, packed a third larger
MARKET_FILES = 10
# A market document: {}, nested {} deep
MARKET_BYTES, JSON_DEPTH = 1024 * MEGABYTE, 20
# A backup: {}. Beyond {} once unzipped, at most {} times its packed size, unlike a zip bomb
BACKUP_BYTES, ANY_PACKING_BYTES, PACKING = 200 * MEGABYTE, 10 * MEGABYTE, 100
# A picture: {} megapixels as a JPEG, or else {}
JPEG_MEGAPIXELS, PICTURE_MEGAPIXELS = 55, 20
# The longest side that is published: {} pixels of a logo, and {} of a picture
LOGO_SIDE, PICTURE_SIDE = 192, 1200

# --- Candidates and programs

# A candidate's list: {} programs and {}
RANKING_PROGRAMS, RANKING_BYTES = 500, 64 * 1024
# A report: {} populations, and {} steps in its rule
POPULATIONS, PRIORITY_STEPS = 100, 20
# Seats, a target or a quota: {}, which a spreadsheet and a browser still hold exactly
COUNT = 10**15
# A program's season: {} applicants, {} visit days, {} roster look-ups and {} messages
APPLICANTS, VISIT_DAYS, LOOKUPS_A_PROGRAM, MESSAGES = 3_000, 200, 3_000, 6_000
# A message's personal line: {} characters
PERSONAL_LINE = 600
# A program's free notices: {} in a season, to {} recipients in all, with {} characters each
NOTICES, NOTICE_RECIPIENTS, NOTICE_LENGTH = 200, 12_000, 4_000
# An institution's named staff: {}, those removed included
COLLEAGUES = 50
# A workspace: about {}, and {} characters in a cell
WORKSPACE_BYTES, CELL_LENGTH = 4 * MEGABYTE, 10_000
# A note, or a roster's private cell: {} characters
NOTE_LENGTH = 2_000
# A description, a place, a contact and a link: {}, {}, {} and {} characters
DESCRIPTION_LENGTH, PLACE_LENGTH, CONTACT_LENGTH, LINK_LENGTH = 3_000, 300, 300, 500
# A form: {} questions, or {} with the removed ones, each with {} options
QUESTIONS, QUESTIONS_EVER, OPTIONS = 30, 200, 50
# A question, a short answer and a long one: {}, {} and {} characters
QUESTION_LENGTH, SHORT_ANSWER_LENGTH, LONG_ANSWER_LENGTH = 300, 300, 4_000

# --- The council

# A date: from {} to {}
FIRST_YEAR, LAST_YEAR = 1970, 2999
# Days to confirm a later seat, and to keep a season: {} and {}
DAYS_TO_CONFIRM, KEEP_DAYS = 365, 3650
# Reminders: {}, each up to {} days ahead
REMINDERS, REMIND_DAYS = 10, 365
# A subject, an announcement, a banner and a text to phones: {}, {}, {} and {} characters
SUBJECT_LENGTH, ANNOUNCEMENT_LENGTH, BANNER_LENGTH, SMS_LENGTH = 200, 10_000, 300, 600
# The home page, or the questions and answers: {} characters in each language
OWN_PAGE_LENGTH = 20_000
# A season's own words: {} added languages, {} characters in a noun, and {} in a message
ADDED_LANGUAGES, NOUN_LENGTH, MESSAGE_LENGTH = 8, 40, 3_000
# Filters for the list of programs: {}, each with {} options of {} characters
FACTS, FACT_OPTIONS, FACT_LABEL_LENGTH = 8, 30, 60
# Notes of calls: {} for a candidate, of {} characters each
CALLS, CALL_LENGTH = 100, 1_000
# A trial on the site: {} changes of each kind
TRIAL_CHANGES = 200
# Seats added to a program: {}
EXTRA_SEATS = 1_000
# A group that is marked as small, since its figures can point at a person: fewer than {}
SMALL_GROUP = 5

# --- Mail that others cause

# Registration and lost-link mail: {} an hour to one address
MAILS_AN_HOUR_TO_ONE_ADDRESS = 4
# The same for the whole site: {} an hour and {} a day
VISITORS_MAILS_AN_HOUR, VISITORS_MAILS_A_DAY = 300, 2_000
# Mail about one candidate's applications: {} an hour
APPLICATION_MAILS_AN_HOUR = 15

# --- The API

# A request: {}
REQUEST_BYTES = 2 * MEGABYTE
# Whatever has no limit of its own: {} characters, {} items in a list, or {} characters of prose
TEXT_LENGTH, ITEMS, LONG_TEXT_LENGTH = 10_000, 40_000, 100_000
# A search: {} characters
SEARCH_LENGTH = 1_000
# One request: {} edits, {} rewordings, {} settled disputes or {} lapses
EDITS_AT_ONCE, REWORDED_AT_ONCE, SETTLED_AT_ONCE, LAPSED_AT_ONCE = 2_000, 2_000, 20, 20_000
# A table: {} rows in a page, and {} in a selection
ROWS_AT_ONCE, SELECTED_AT_ONCE = 5_000, 40_000
# A page of rows: {}, which leaves room for escapes within Lambda's 6 MB
ANSWER_BYTES = 4 * MEGABYTE


def describe_size(size: int) -> str:
    return f"{size // MEGABYTE} MB" if size >= MEGABYTE else f"{size // 1024} KB"
