"""Tables, parts and declarations from CSV files, as spreadsheets save them."""

import pytest
from support import result, sound, values

from mdspec.loading import cells

TABLE = 'table t from "t.csv"\n'
READ = TABLE + 'let a = t("A 1").force\nlet b = t("B").force\nlet c = t("B").ratio'
DUTY = 'bearing B < dynamic_rating 20 kN; speed 100 rpm; duty from "t.csv" >'
CLEAN = "part,force [N],ratio\nA 1,1234.5,2\nB,-20,0.125\n"


def read(spec, content):
    return values(spec, **{"t.csv": content})


def fault(spec, content):
    found = result(spec, **{"t.csv": content})
    [diagnostic] = found.diagnostics
    assert found.status == "error"
    return diagnostic.code, diagnostic.span.path, *found.place(diagnostic.span)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.rstrip(),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", " , "),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Kräfte, 2024;;\nRevision;3;\n;;\nPart;Force [N];Ratio\n\nA 1;1.234,5;2\nB;-20;0,125\n;;\n".encode("cp1252"),
        '"part","force [N]","ratio"\n"A 1","1,234.5","2"\n"B","−20","1.25E-01"\n',
        'part,force [N],ratio\nA 1,"1234,5",2\nB,-20,"0,125"\n',
        "PART;FORCE (N);RATIO [-]\nA\xa01;1\u202f234,5;2\nB;-20;1/8\n",
        ',part,force [kN],ratio,# remark,\n,A 1,1.2345,2,"two\nlines, ""quoted""",\n,B,-20 N,0.125,,\n',
        "part;force [N];ratio\nA 1;1'234.5;2\nB;-20;.125\n",
    ],
)
def test_the_same_table_however_it_was_saved(content):
    assert read(READ, content) == pytest.approx({"a": 1234.5, "b": -20, "c": 0.125})


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("x [m],y [m]\n1.234,2\n", 1.234),
        ("x [m];y [m]\n1.234;2,5\n", 1234),
        ("x [m];y [m]\n1,234;2,5\n", 1.234),
        ("x [m];y [m]\n1.234;2.5\n", 1.234),
        ('x [m],y [m]\n"1,234",2.5\n', 1234),
        ('x [m],y [m]\n1.234,"2,5"\n', 1234),
        ("x [m];y [m]\n1.234;1.000.000\n", 1234),
        ("Bars, round\nx [m]\n1,234\n12,5\n", 1.234),
    ],
)
def test_other_numbers_settle_the_decimal_mark(content, first):
    assert read(TABLE + "let a = first(t.x)", content)["a"] == pytest.approx(first)


@pytest.mark.parametrize(
    ("content", "code", "line", "column"),
    [
        ("x [m];y [m]\n2;1.234\n", "ambiguous-number", 2, 3),
        ("x [m];y [m]\n2;1,234\n", "ambiguous-number", 2, 3),
        ('x [m],y [m]\n2,"1,234"\n', "ambiguous-number", 2, 4),
        ("x [m]\n1.234\n", "ambiguous-number", 2, 1),
        ("x [m];y [m]\n1.5;2,5\n3;1.234\n", "ambiguous-number", 3, 3),
        ("steel;yield [MPa]\n1.4301;1.200\n", "ambiguous-number", 2, 8),
        ("Title\n\nx [m],y [m]\n1,2\n3,#DIV/0!\n", "csv", 5, 3),
        ("x [m];y [m]\n1;01.02.2024\n", "csv", 2, 3),
        ("x [m],y [m]\n1,2,5\n", "csv", 2, 5),
        ("x [m],y [m]\n1,2\n3\n", "csv", 3, 1),
        ('x [m],y [m]\n1,"2\n3,4\n', "csv", 2, 3),
        ("part,y [m]\nA,2\nTotal,2\n", "csv", 3, 1),
        ("1,2\n3,4\n", "csv", 1, 1),
        ("1,2\nx [m],y [m]\n3,4\n", "csv", 1, 1),
        ("x [m],y [m]\n", "csv", 1, 1),
        ("\n,,\n", "csv", 1, 1),
        ("x [m],y [EUR]\n1,2\n", "unknown-unit", 1, 7),
        ("x [m],x [m]\n1,2\n", "duplicate", 1, 7),
        ("x [m],y [m]\n1,2 kg\n", "dimension", 2, 3),
        ("x [m],y [m]\n1,1e999\n", "overflow", 2, 3),
        ("part,x [m]\n轴承钢,1\n".encode("gbk"), "encoding", 1, 1),
        ("part,x [m]\n베어링,1\n".encode("cp949"), "encoding", 1, 1),
        (b"PK\x03\x04\0\0", "binary-file", 1, 1),
    ],
)
def test_an_error_is_at_its_cell(content, code, line, column):
    assert fault(TABLE + "let a = count(t)", content) == (code, "t.csv", line, column)


def test_text_stays_text():
    found = read(TABLE + "let a = first(t.code)\nlet b = last(t.code)\nlet c = first(t.day)\nlet d = first(t.ok)",
                 "code,day,ok\n6205 N,01.02.2024,TRUE\n0608,03.04.2024,false\n")  # fmt: skip
    assert found == {"a": "6205 N", "b": "0608", "c": "01.02.2024", "d": True}


def test_a_marked_key_interpolates():
    found = read(TABLE + "let a = t(50 degC).factor", "linear temperature [°C],factor\n0,1\n100,0.8\n")
    assert found["a"] == pytest.approx(0.9)


def test_parts_are_those_that_a_spec_would_write():
    written = "duty Low < share 75 %; radial 1 kN >; duty < share 25 %; radial 3 kN; speed 200 rpm >"
    found = read(DUTY, "Name;Share [%];Radial [kN];Speed [1/min]\nLow;75;1,0;\n;25;3;200\n")
    assert found == pytest.approx(values(DUTY.replace('duty from "t.csv"', written)))
    # Turns are shared 75 to 50.
    assert found["B.equivalent_load"] == pytest.approx(1000 * (0.6 * 1 + 0.4 * 27) ** (1 / 3))


def test_errors_in_parts():
    assert fault(DUTY, "share [%],radail [kN]\n50,1\n50,2\n") == ("unknown-field", "t.csv", 1, 11)
    assert fault(DUTY, "share [%],radial [kN]\n50,1\n50,-2\n") == ("out-of-range", "t.csv", 3, 4)
    assert fault(DUTY, "share [%],radial\n100,1\n") == ("missing-unit", "t.csv", 2, 5)
    assert fault(DUTY, "share [%],radial [kN]\n100,1\n,2\n") == ("missing-field", "t.csv", 3, 1)
    assert fault('shaft S < torque 1 N*m; diameter from "t.csv" >', "d [mm]\n1\n2\n")[:2] == ("wrong-type", "spec.mds")


def test_a_declaration_for_each_row():
    spec = 'material from "t.csv"\nlet a = Hard.yield\nlet b = Soft.ultimate'
    found = sound(spec, **{"t.csv": "Name,Title,Grade,Yield (MPa)\nHard,Our best,,900†\nSoft,,S235JR,\n"})
    assert found.values["a"].value == 900e6 and found.values["b"].value == 360e6
    assert found.elements["Hard"].title == "Our best"
    assert fault(spec, "grade,yield [MPa]\nS235JR,1\n") == ("csv", "t.csv", 1, 1)
    assert fault(spec, "name,yield [MPa]\n42CrMo4,1\n") == ("csv", "t.csv", 2, 1)


def test_only_sheets_are_read():
    assert fault('table t from "t.xlsx"\nlet a = count(t)', "")[0] == "wrong-file"
    assert fault('table t from "notes.txt"', "")[0] == "wrong-file"
    assert fault('material from "none.csv"\nlet a = Hard.yield', "")[0] == "missing-file"


def test_limits(monkeypatch):
    def rows(count):
        return "x [m]\n" + "".join(f"{n}\n" for n in range(count))

    assert read(TABLE + "let a = count(t)", rows(cells.MAX_ROWS) + "\n" * 10**5)["a"] == cells.MAX_ROWS
    assert fault(TABLE, rows(cells.MAX_ROWS + 1)) == ("too-large", "t.csv", cells.MAX_ROWS + 2, 1)
    assert fault(TABLE, "x," * 201 + "\n" + "1," * 201)[0] == "too-large"
    monkeypatch.setattr(cells, "MAX_CELLS", 15)
    assert fault(TABLE + 'table u from "t.csv"\ntable v from "t.csv"', rows(10)) == ("too-large", "spec.mds", 2, 14)
