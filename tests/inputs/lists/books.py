"""Workbooks made for the tests."""

import io

import openpyxl


def book(sheets, finish=lambda _: None):
    found = openpyxl.Workbook()
    found.remove(found.active)
    for title, rows in sheets.items():
        sheet = found.create_sheet(title)
        for row in rows:
            sheet.append(row)
    finish(found)
    found.save(saved := io.BytesIO())
    return saved.getvalue()
