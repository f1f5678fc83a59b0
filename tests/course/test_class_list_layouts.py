"""Whatever the layout of a class list, nothing but the names reaches the students."""

import random
import re

import pytest

from booktools.course import cli, pack
from booktools.course.class_list import read_class

NAMES = [
    *("Ann Lee", "Zoé Müller", "Bo Fox", "Jan van der Berg", "María García López"),
    *("Kim Min-jun", "Cy O'Neil", "Priya Nair"),
]
# Some look like remarks, and some just like names. No name or page has any of their words.
PRIVATE = ["Extra Tuition", "Dyslexia", "resit pending", "Probation, 2nd", "Mother Ill", "延时"]
TITLES = [
    *("Autumn roster", "Roster: IE 301, autumn", "Students", "Names, autumn roster"),
    *("Section,Autumn", "Roster,,", "Autumn roster;2026", '"Roster, autumn"'),
]
SECRET = re.compile("tuition|dyslexia|resit|probation|mother|延时|autumn|roster|remark|s70", re.I)
NAME_HEADINGS = ["Name", "Names", "NAME", "Student name", "Student Names", "Full name"]
OTHER_HEADINGS = ["Remark", "Remarks", "Notes", "Comment", "Support needs", "Huomautus"]
ID_HEADINGS = ["Student No.", "Student #", "ID", "Student", "Tunnus"]
DELIMITERS = [",", ", ", ";", "; ", "\t", "|", " | "]


def read(tmp_path, text):
    (tmp_path / "class.csv").write_text(text, "utf-8")
    return read_class(tmp_path / "class.csv")


def handed_out(class_list):
    """The names and words of the files under students/ that depend on the class list."""
    files = pack._sheets(class_list.students, "violet kettle", "")
    pages = {name: text for name, text in files.items() if name.startswith("students/")}
    assert len(pages) == len(class_list.students) + 1
    return " ".join([*pages, *(re.sub("(?s)<style>.*</style>", "", x) for x in pages.values())])


def table(rng, name_headings):
    """The students' names, and their table with its header first."""
    names = rng.sample(NAMES, rng.randint(1, 6))
    filled = rng.choice([0.3, 1])
    remarks = [rng.choice(PRIVATE) if rng.random() < filled else "" for _ in names]
    columns = [[rng.choice(name_headings), *names], [rng.choice(OTHER_HEADINGS), *remarks]]
    if rng.random() < 0.4:
        columns.append([rng.choice(ID_HEADINGS), *(f"s70{n}" for n in range(len(names)))])
    rng.shuffle(columns)
    return names, list(zip(*columns, strict=True))


def as_lines(rows, delimiter):
    return [
        delimiter.join(f'"{x}"' if delimiter[0] == "," and "," in x else x for x in row)
        for row in rows
    ]


def titles(rng):
    return rng.sample(TITLES, rng.randint(0, 2)) + [""] * rng.randint(0, 1)


def test_a_table_with_a_heading_over_its_names_gives_just_those(tmp_path):
    for seed in range(300):
        rng = random.Random(seed)
        names, rows = table(rng, NAME_HEADINGS)
        above = titles(rng)
        text = "\n".join(above + as_lines(rows, rng.choice(DELIMITERS)))
        found = read(tmp_path, text)
        assert [student.name for student in found.students] == names, text
        assert "Warning" not in found.summary(), text
        assert found.summary().count("Left out") == len(list(filter(None, above))), text
        if seed < 20:
            assert not SECRET.search(handed_out(found)), text


def test_any_other_table_is_refused_or_shows_no_other_column(tmp_path):
    outcomes = set()
    for seed in range(400):
        rng = random.Random(seed)
        _, (header, *rows) = table(rng, [*NAME_HEADINGS, "Pupil", "Nimi"])
        delimiter = rng.choice([*DELIMITERS, "   "])
        body = as_lines(rows, delimiter)
        if rng.random() < 0.3:  # typed, so with no quotes and no delimiter after the last word
            body = [delimiter.join(row).rstrip(delimiter) for row in rows]
        top = rng.choice([[], ["Name"], as_lines([header], rng.choice([delimiter, ";"]))])
        text = "\n".join(top + body)
        try:
            found = read(tmp_path, text)
        except ValueError as refusal:
            assert re.search(r"lines? \d", str(refusal)), text
            outcomes.add("refused")
            continue
        shown = handed_out(found)
        if "numbers are read as their names" in found.summary():  # "Student" is over the numbers
            shown = shown.replace("s70", "")
        assert not SECRET.search(shown), text
        assert ("Student (sheet" in shown) == ("a code and no name" in found.summary()), text
        outcomes.add("codes" if "Student (sheet" in shown else "names")
    assert outcomes == {"refused", "codes", "names"}


def test_no_remark_is_in_any_file_of_the_students_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CHROMIUM", str(tmp_path / "none"))
    read(tmp_path, "Autumn roster\nName,Remark\nAnn Lee,Extra Tuition\nBo Fox,\n")
    cli.main([f"--class-list={tmp_path}/class.csv", "--seed=violet", f"--out={tmp_path}/pack"])
    sheets = sorted(path.name[:6] for path in tmp_path.glob("pack/students/sheets/*"))
    assert sheets == ["Ann-Le", "Bo-Fox"]
    for path in tmp_path.glob("pack/students/**/*.*"):
        assert not re.search("Tuition|roster", path.name + path.read_text("utf-8"))


@pytest.mark.parametrize(
    "text", ["García López, Ana\nRuiz Soto, Luis", "Lee,Ann\nFox,Bo", "Ann\tLee\nBo\tFox"]
)
def test_two_parts_that_may_be_one_name_keep_their_numbers_and_can_be_shown(tmp_path, text):
    before = read(tmp_path, text)
    assert [s.name for s in before.students] == text.replace("\t", " ").split("\n")
    assert before.students[0].name not in handed_out(before)
    first_line = re.search("put '(.+?)' on the first line", before.summary())[1]
    after = read(tmp_path, f"{first_line}\n{text}")
    assert after.students == before.students and "Warning" not in after.summary()
    assert all(student.name in handed_out(after) for student in after.students)


@pytest.mark.parametrize(
    "text",
    [
        "Lee, Ann\nFox, Bo\nGarcía López, Ana\nKing, Al, Jr.",
        "Ann Lee\nvan der Berg, Jan\nAl King, Jr.\nBo Fox",
        'Name\n"García López, Ana"',
        "Lee, Ann\nLearner, Bo\nStudent, Mark",
        "ID,Name\n1,Ann Lee,\n2,Bo Fox,",
    ],
)
def test_names_as_people_type_them_are_shown(tmp_path, text):
    found = read(tmp_path, text)
    assert all(student.name in handed_out(found) for student in found.students)


@pytest.mark.parametrize("line", ["Wei Zhang, F", "Cy Ng, extra time", "Ng, Cy, Resit"])
def test_a_remark_after_one_name_in_a_plain_list_is_not_shown(tmp_path, line):
    found = read(tmp_path, f"Ann Lee\nBo Fox\n{line}")
    assert found.students[-1].name == line and f"{line!r} (line 3)" in found.summary()
    assert line not in handed_out(found) and "Bo Fox" in handed_out(found)


@pytest.mark.parametrize("heading", ["Name", "Names", "Students", "Student name"])
@pytest.mark.parametrize("title", ["", "Autumn roster\n", "Roster\n\nAutumn\n"])
def test_a_plain_list_is_found_below_a_title(tmp_path, title, heading):
    found = read(tmp_path, f"{title}{heading}\nLee, Ann\nBo Fox")
    assert [student.name for student in found.students] == ["Lee, Ann", "Bo Fox"]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("Ann Lee,Extra time\nBo Fox,\nCy Ng,", "line 1 has columns, but no known header"),
        ("Roster\nName   Remark\nAnn Lee   Resit", "line 2 looks like a header"),
        ("Name,IE 301\nRemark,Name\nResit,Ann Lee", "lines 1 and 2 both look like headers"),
        ("Roster\nSurname,Remark\nLee,Resit", "line 2 looks like a header, but has no names"),
    ],
)
def test_an_unclear_table_is_refused_with_the_reason(tmp_path, text, why):
    with pytest.raises(ValueError, match=why):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("7002,,", "line 3, which has no name"),
        (",,Resit", "line 3, which has no name"),
        ("ID,Name,Remark", "Name on line 3, which repeats the header"),
        (",Points Possible,", "Points Possible on line 3, which is not a student"),
        ("9,Test Student,", "Test Student on line 3, which is not a student"),
    ],
)
def test_no_row_is_dropped_without_a_notice(tmp_path, row, said):
    found = read(tmp_path, f"ID,Name,Remark\n7001,Ann Lee,\n{row}\n,,\n")
    assert len(found.students) == 1 and found.notices == [f"Left out {said}."]


@pytest.mark.parametrize("header", ["Student #,Name", "Student,Name", "Student #,Names"])
@pytest.mark.parametrize("number", ["7", "701", "s12", "20260001"])
@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_numbers_are_not_taken_for_names(tmp_path, header, number, delimiter):
    (student,) = read(tmp_path, f"{header}\n{number},Ann Lee".replace(",", delimiter)).students
    assert (student.name, student.id) == ("Ann Lee", number)


def test_numbers_that_must_serve_as_names_get_a_notice(tmp_path):
    assert "numbers are read as their names" in read(tmp_path, "Student #,Nimi\n7,Ann").summary()


@pytest.mark.parametrize("again", ["ZOÉ LEE", "Zoe Lee", "Lee, Zoé"])
def test_a_name_that_is_typed_twice_in_two_ways_gets_a_warning(tmp_path, again):
    found = read(tmp_path, f"Zoé Lee\nZoé Fox\n{again}")
    assert len(found.students) == 3
    assert f"'Zoé Lee' (line 1), {again!r} (line 3) may be one student" in found.summary()
