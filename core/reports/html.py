"""Reports as one HTML file that needs nothing else, and may run nothing."""

from jinja2 import Environment, PackageLoader
from markupsafe import Markup

from core.i18n import language
from core.reports.document import Document
from core.reports.wrapping import clean

_MOST_COLUMNS = 36
_DENSE_CELLS = 100


def render(document: Document, warnings: list[str]) -> bytes:
    environment = Environment(
        loader=PackageLoader("core.reports", ""),
        autoescape=True,
        finalize=_cleaned,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = environment.get_template("report.html.jinja")
    page = template.render(
        document._asdict(),
        language=language(),
        most_columns=_MOST_COLUMNS,
        dense_cells=_DENSE_CELLS,
    )
    return page.encode()


def _cleaned(value: object) -> object:
    return clean(value) if isinstance(value, str) and not isinstance(value, Markup) else value
