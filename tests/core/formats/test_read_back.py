"""A school that would not read back is never written."""

from dataclasses import replace

import pytest

from core import formats
from core.errors import InputError
from core.school import Course, School, Teacher, Week

SCHOOL = School(
    Week(("Mon",), ("1", "2")),
    teachers=(Teacher("Ana"),),
    subjects=("Art",),
    courses=(Course("c", ("Ana",), (), "Art", 1),),
)


@pytest.mark.parametrize("ending", formats.WRITERS)
def test_an_invalid_school_is_refused_in_every_format(tmp_path, ending):
    (path := tmp_path / f"school{ending}").write_text("old")
    with pytest.raises(InputError, match=r"(?s)would not open again.*no teacher “Ana”"):
        formats.write_school(replace(SCHOOL, teachers=()), path)
    assert path.read_text() == "old"


def test_a_valid_school_whose_file_is_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "MOST_BYTES", 10)
    with pytest.raises(InputError, match=r"(?s)would not open again.*MB"):
        formats.write_school(SCHOOL, tmp_path / "school.toml")
    assert not list(tmp_path.iterdir())


def test_what_the_reader_would_refuse_is_refused(tmp_path):
    school = replace(SCHOOL, name="\uffff")  # No XML file may hold this character.
    with pytest.raises(InputError, match=r"(?s)would not open again.*not well-formed"):
        formats.write_school(school, tmp_path / "school.xml")
