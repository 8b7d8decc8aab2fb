"""The HTML report."""

from markupsafe import escape

from services.model.results import Result


def render_html(result: Result, lang: str) -> str:
    rows = "".join(f"<tr><td>{escape(row.member.name)}<td>{row.status}" for row in result.members)
    return f'<!doctype html><html lang="{lang}"><meta charset="utf-8"><h1>{result.status}</h1><table>{rows}</table>'
