"""From the bytes of a workbook or a CSV file to sheets of filled cells."""
