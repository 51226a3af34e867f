"""The files that we write: reports, workbooks, CSV and the audit bundle."""
