"""From cells to tables: their headings, what each column holds, and which rows count."""
