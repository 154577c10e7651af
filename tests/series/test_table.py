"""The one reader of tables gives the same cells however a file was saved."""

import csv
import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from lib.series.table import read_table


@pytest.fixture
def sheets(save):
    return lambda content: read_table(save(content))


WESTERN = ["Chômage", "Año", "Größe", "März", "Desocupação €", "Région Île", "août – ’"]


@pytest.mark.parametrize("length", [1, 300])
@pytest.mark.parametrize(
    "encoding, word",
    [
        *(("cp1252", word) for word in WESTERN),
        *(("cp949", word) for word in ["실업자", "실업자 (천명)", "김민준"]),
        *(("cp932", word) for word in ["完全失業者", "失業者数", "山田 太郎"]),
        *((f"utf-{kind}", "Süd") for kind in ["8", "8-sig", "16", "16-le", "16-be", "32", "32-be"]),
    ],
)
def test_a_header_keeps_its_letters(sheets, encoding, word, length):
    (sheet,) = sheets((f"DATE,{word}\n" + "2001-01,70.5\n" * length).encode(encoding))
    assert sheet.rows[1] == ["DATE", word]


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize(
    "row",
    [
        ["Smith, Ann Marie", "007"],
        ["2001-01", "1,5", "2,5", "3,5"],
        ["Monday, January 01, 2001", "5"],
        ["1 Jan 2001", "1 234,5"],
        ["2001-01-01", "1\xa0234,5"],
        ["2001-01-01", "1\u202f234,5"],
        ["2001-01-01", "1'234,5"],
        ["Smith, Ann", "asmith"],
        ["Jan 2001", "Total, all ages", "1 120,5"],
        ["x1", "two\nlines", 'a "word"', ""],
    ],
)
def test_cells_come_back_as_they_were_written(sheets, delimiter, row):
    table = [["A title; with, marks"], [], ["name"] * len(row), *[row] * 5]
    csv.writer(file := io.StringIO(), delimiter=delimiter).writerows(table)
    (sheet,) = sheets(file.getvalue().encode())
    assert dict(sheet.rows) == {n: row for n, row in enumerate(table, 1) if row}
    assert sheet.delimiter == delimiter


@pytest.mark.parametrize(
    "text, last",
    [
        ("id weeks\n1 4\n2 30\n", ["2", "30"]),
        ("Month      All jobs\nJan 2001   5,5\nFeb 2001  16,5\n", ["Feb 2001", "16,5"]),
        ("Student ID\n0123\n0456\n", ["0456"]),
    ],
)
def test_spaces_part_columns_only_when_nothing_else_does(sheets, text, last):
    assert sheets(text.encode())[0].rows[3] == last


def test_a_workbooks_cells_are_text_too(sheets):
    book = openpyxl.Workbook()
    book.active.append([])
    book.active.append([None, 20240001, 2.5, "007", datetime.date(2001, 2, 3), "#REF!", "=B2&B2"])
    book.save(file := io.BytesIO())
    row = ["", "20240001", "2.5", "007", "2001-02-03", "#REF!", "=B2&B2"]
    assert sheets(file.getvalue())[0].rows == {2: row}


def test_an_opendocument_sheet_is_read(sheets):
    cell = '<table:table-cell office:value-type="float" office:value="2.5"/>'
    table = f'<table:table table:name="S"><table:table-row>{cell}</table:table-row></table:table>'
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{table}</office:spreadsheet>")
    assert sheets(file.getvalue())[0].rows == {1: ["2.5"]}


def test_an_excel_97_workbook_is_read():
    """xlwt wrote the file, with a date, a number and a name in its third row."""
    (sheet,) = read_table(Path(__file__).with_name("excel_97.xls"))
    assert sheet.rows == {2: ["DATE", "Chômage", "ID"], 3: ["2001-02-01", "2.5", "007"]}


def test_ditto_marks_do_not_swallow_rows(sheets):
    with pytest.raises(ValueError, match="quotation mark in row 3"):
        sheets(b'id,n,note\n1,5,new\n2,6,"\n3,7,"\n4,8,\n')
