"""The workbooks that people download, fill in and upload again."""
