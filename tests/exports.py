"""Small made-up exports of aSc and Untis."""

import csv

from core.check.checker import check_timetable
from tests.support import shared

TWO_WEEKS = """<weeksdefs>
<weeksdef id="all" short="All" weeks="11"/><weeksdef id="any" short="Any" weeks="10,01"/>
<weeksdef id="odd" short="Odd" weeks="10"/><weeksdef id="even" short="Even" weeks="01"/>
</weeksdefs>"""
DAYS_2012 = """<daysdefs>
<daysdef id="any" name="Any day" days="100,010,001"/><daysdef id="daily" name="Daily" days="111"/>
<daysdef id="mo" name="Mon" days="100"/><daysdef id="tu" name="Tue" days="010"/>
<daysdef id="we" name="Wed" days="001"/></daysdefs>"""
DAYS_2008 = (
    '<days><day day="0" name="Mon"/><day day="1" name="Tue"/><day day="2" name="Wed"/></days>'
)


def asc(lessons, cards=(), more=DAYS_2012, options=""):
    """Each lesson and card is given as its attributes. Lessons are numbered from `l1`."""
    rows = (f'<lesson id="l{n}" subjectid="*1" {row}/>' for n, row in enumerate(lessons, 1))
    periods = (
        f'<period period="{n}" starttime="{n + 7}:00" endtime="{n + 7}:45"/>' for n in (1, 2, 3)
    )
    return f"""<timetable importtype="database" options="{options}">
<periods>{"".join(periods)}</periods>
<subjects><subject id="*1" name=" Maths " short="M"/></subjects>
<teachers><teacher id="*1" name="Conceição" color="#FF0000"/><teacher id="*2" name="Bo"/></teachers>
<classes><class id="*1" name="6A"/><class id="*2" name="6B"/></classes>
<classrooms><classroom id="*1" name="Lab" capacity="*"/><classroom id="*2" name="Gym"/></classrooms>
<groups><group id="*1" classid="*1" name="All" entireclass="1" divisiontag="0"/>
<group id="*2" classid="*1" name="Boys" entireclass="0" divisiontag="1"/>
<group id="*3" classid="*1" name="Girls" entireclass="0" divisiontag="1"/>
<group id="*4" classid="*1" name="French" entireclass="0" divisiontag="2"/>
<group id="*5" classid="*1" name="German" entireclass="0" divisiontag="2"/></groups>
<lessons>{"".join(rows)}</lessons>
<cards>{"".join(f"<card {row}/>" for row in cards)}</cards>
{more}</timetable>"""


def row(**fields):
    """A line of a GPU file, from `f5="6A"` and the like."""
    cells = [fields.get(f"f{n}", "") for n in range(1, 47)]
    return ",".join(f'"{cell}"' if cell and isinstance(cell, str) else str(cell) for cell in cells)


def lesson(number, load, group, teacher, subject="M", room="", **more):
    return row(f1=number, f2=load, f5=group, f6=teacher, f7=subject, f8=room, **more)


def untis(folder, encoding="cp1252", **files):
    """Writes `gpu2=[lines]` as GPU002.TXT, and so on."""
    folder.mkdir(exist_ok=True)
    for name, lines in files.items():
        text = "".join(f"{line}\r\n" for line in lines)
        (folder / f"GPU{int(name[3:]):03}.TXT").write_bytes(text.encode(encoding))
    return folder


def broken(school, timetable=None):
    timetable = school.timetable if timetable is None else timetable
    return [remark.source for remark in check_timetable(school, timetable).broken]


def figures(path):
    with shared("notes/imports.tsv").open(encoding="utf-8") as file:
        found = next(row for row in csv.DictReader(file, delimiter="\t") if row["path"] == path)
    return {key: int(value) for key, value in found.items() if value.isdigit()}
