"""Class lists as people type them and as course platforms export them."""

import pytest
from _course.class_list import read_names

MOODLE = """\
"First name","Last name","ID number",Institution,"Email address","Course total (Real)"
Zoé,Müller,001,,zoe@example.org,-
Ann,"Lee, Jr",002,,ann@example.org,51.00
"""
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (12)
,,,,,Manual Posting
    Points Possible,,,,,10.00
"Müller, Zoé",31,001,zoe@example.org,A,
"Lee, Ann",32,002,ann@example.org,A,9
"Student, Test",33,,abc,A,
"""
BLACKBOARD = """\
"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 0] |1"
"Müller"\t"Zoé"\t"zm"\t"001"\t""
"Lee"\t"Ann"\t"al"\t"002"\t""
"""
LISTS = {
    MOODLE: ["Zoé Müller", "Ann Lee, Jr"],
    CANVAS: ["Müller, Zoé", "Lee, Ann"],
    BLACKBOARD: ["Zoé Müller", "Ann Lee"],
    "sep=;\nVorname;Nachname;E-Mail-Adresse\nZoé;Müller;z@example.org\n;;\n": ["Zoé Müller"],
    'Name,Mark\n"Zoé\nMüller",3\n': ["Zoé Müller"],
    'Name\n"Müller, Zoé"\nLee, Ann\n': ["Müller, Zoé", "Lee, Ann"],
    "Surname, First name\nMüller, Zoé\n": ["Müller, Zoé"],
    # Plain lines are names as they stand, whatever they look like.
    "Müller, Zoé\n\n Lee,  Ann \n": ["Müller, Zoé", "Lee, Ann"],
    "Surname, Given\nLee,Ann\n": ["Surname, Given", "Lee,Ann"],
    "Student, A\nStudent, B\n": ["Student, A", "Student, B"],
    "Student 1\nStudent 2\n": ["Student 1", "Student 2"],
    'Ann "Jo Lee\nZoé <z@example.org>\n': ['Ann "Jo Lee', "Zoé <z@example.org>"],
}


@pytest.mark.parametrize(("text", "names"), LISTS.items(), ids=range(len(LISTS)))
def test_names_in_each_encoding(tmp_path, text, names):
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
        for end in ("\n", "\r\n", "\r"):
            (tmp_path / "class").write_text(text, encoding, newline=end)
            assert read_names(tmp_path / "class") == names


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a\nb\n a", "lines 1 and 3 both say 'a'"),
        (b"Name,ID\nAnn,1\nBo,2\nAnn,3", "lines 2 and 4 both say 'Ann'"),
        (b"\n \n", "no names"),
        (b"First name,Last name\n", "no names"),
        (b"ID,Email\n1,a@example.org", "line 1 looks like a header"),
        (b"Etunimi,Sukunimi,Osoite\nAnn,Lee,a@example.org", "line 1 looks like a header"),
        (b"Name,Email\nLee, Ann,a@example.org", "line 2 has more cells"),
        (b"Name,Email\n,a@example.org", "line 2 has an e-mail address but no name"),
        (b'Name,ID\nAnn,1\n"Bo,2\nCy,3', "line 3: .* quotation marks"),
        (b"PK\3\4...", "save the list as CSV"),
        (b"A\x81\x8d", "save it as UTF-8"),
    ],
)
def test_a_bad_list_is_named_with_its_fault(tmp_path, data, message):
    (tmp_path / "class.csv").write_bytes(data)
    with pytest.raises(ValueError, match=f"class.csv: .*{message}"):
        read_names(tmp_path / "class.csv")
