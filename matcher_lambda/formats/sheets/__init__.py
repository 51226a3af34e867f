"""Spreadsheets as people save them: from bytes to cells, tables, rosters and reports."""
