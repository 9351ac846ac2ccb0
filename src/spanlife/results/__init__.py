"""The steps' rows become the study's verdicts, tables, history and workbook."""
