"""Reports as one HTML file that needs nothing else, and may run nothing."""

from collections.abc import Iterator
from html import escape

from core.i18n import language
from core.reports.document import Cell, Document, Paragraph, Sheet, Table, clean

_MOST_COLUMNS = 36
_DENSE_CELLS = 100
_STYLE = """
@page { size: A4; margin: 12mm }
@page across { size: A4 landscape }
html { font: 15px/1.3 Roboto, Arial, sans-serif; color: #000; background: #fff;
  -webkit-print-color-adjust: exact; print-color-adjust: exact }
body { margin: 0; overflow-wrap: anywhere }
nav, section { max-width: 72rem; margin: 0 auto 3rem; padding: 1rem }
nav a { display: inline-block; margin: .15rem; padding: .15rem .5rem; color: inherit;
  border: 1px solid #bbb; border-radius: .3rem; text-decoration: none }
header { display: flex; justify-content: space-between; gap: 2rem; font-size: .85em;
  padding-bottom: .3em; border-bottom: 1px solid #000 }
header span + span { flex: none }
h1 { font-size: 1.8em; margin: .4em 0 0 }
h2 { font-size: 1.15em; margin: 1em 0 .3em; break-after: avoid }
p { margin: .25em 0 }
table { width: 100%; margin: .6em 0; border-collapse: collapse; overflow-wrap: break-word }
th, td { padding: .25em .45em; border: 1px solid #888; text-align: start; vertical-align: top;
  max-width: 40em; box-sizing: border-box }
th { background: #eee }
tr { break-inside: avoid }
b, span { display: block; unicode-bidi: plaintext }
.group td { border-top: 2px solid #000 }
.number { text-align: end }
.grid { table-layout: fixed }
.grid :is(th, td) { text-align: center; vertical-align: middle }
.grid col { width: 7.5em }
.poster .grid td { height: 3.2em }
.dense col + col { width: 6em }
.poster .dense td { height: auto; padding: .15em }
@media screen { .copy { display: none } .poster .dense { min-width: calc(var(--columns) * 76px);
  font-size: 11px } section { overflow-x: auto } }
@media print { html { font-size: 9pt } nav { display: none }
  section { max-width: none; margin: 0; padding: 0; break-before: page }
  .across { page: across } .poster { font-size: 12pt }
  .poster .grid td { height: calc(145mm / var(--rows)) }
  .poster .dense { font-size: min(8pt, 180mm / var(--columns) / 7, 220mm / var(--rows) / 3.2) }
  .across .dense { font-size: min(8pt, 265mm / var(--columns) / 7, 140mm / var(--rows) / 3.2) }
  .poster .dense td { height: calc(220mm / var(--rows)) }
  .across .dense td { height: calc(135mm / var(--rows)) } }
"""


def render(document: Document, warnings: list[str]) -> bytes:
    sheets = document.sheets
    links = (f'<a href="#s{n}">{_text(sheet.title)}</a>' for n, sheet in enumerate(sheets))
    parts = [
        f'<!DOCTYPE html>\n<html lang="{language()}"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; """
        """style-src 'unsafe-inline'">""",
        f"<title>{_text(document.school or sheets[0].title)}</title>",
        f"<style>{_STYLE}</style></head><body>",
        f"<nav>{' '.join(links)}</nav>" if len(sheets) > 1 else "",
    ]
    bodies = ["\n".join(_sheet(document, sheet)) for sheet in sheets]
    for copy in range(document.copies):
        for number, (sheet, body) in enumerate(zip(sheets, bodies, strict=True)):
            classes = sheet.form + " across" * sheet.across + " copy" * bool(copy)
            anchor = "" if copy else f' id="s{number}"'
            parts.append(f'<section class="{classes}"{anchor}>{body}</section>')
    return "\n".join([*parts, "</body></html>\n"]).encode()


def _text(text: str) -> str:
    return escape(clean(text))


def _sheet(document: Document, sheet: Sheet) -> Iterator[str]:
    school, validity = _text(document.school), _text(document.validity)
    yield f"<header><span>{school}</span><span>{validity}</span></header>"
    yield f"<h1>{_text(sheet.title)}</h1>"
    if sheet.subtitle:
        yield f"<p>{_text(sheet.subtitle)}</p>"
    for block in sheet.blocks:
        if isinstance(block, Paragraph):
            tag = "h2" if block.heading else "p"
            yield f"<{tag}>{_text(block.text)}</{tag}>"
        else:
            for band in block.bands(_MOST_COLUMNS):
                yield from _table(band)


def _table(table: Table) -> Iterator[str]:
    columns, rows = len(table.head), len(table.rows)
    if table.labels:
        classes = "grid" + " dense" * (columns * rows > _DENSE_CELLS or table.labels > 1)
        yield f'<table class="{classes}" style="--columns:{columns + 1};--rows:{rows}">'
        yield f"<colgroup>{'<col>' * table.labels}</colgroup>"
    else:
        yield "<table>"
    head = "".join(f'<th scope="col">{_text(text)}</th>' for text in table.head)
    yield f"<thead><tr>{head}</tr></thead><tbody>"
    for row in table.rows:
        opening = '<tr class="group">' if table.labels > 1 and row[0].span else "<tr>"
        yield f"{opening}{''.join(_cell(cell) for cell in row if cell.span)}</tr>"
    yield "</tbody></table>"


def _cell(cell: Cell) -> str:
    attributes = f' rowspan="{cell.span}"' * (cell.span > 1) + ' class="number"' * cell.numeric
    attributes += f' style="background:#{cell.fill}"' * bool(cell.fill)
    tags = (("b" if line.strong else "span", _text(line.text)) for line in cell.lines)
    return f"<td{attributes}>{' '.join(f'<{tag}>{text}</{tag}>' for tag, text in tags)}</td>"
