"""Keeps the Italian catalogue in step with the sentences in the source.

python -m services.reports.catalogue            # list what is untranslated, obsolete or has other placeholders
python -m services.reports.catalogue --update   # add the new templates to it.po and drop the obsolete ones
"""

import argparse
import ast
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po
from jinja2 import Environment, nodes

from services.reports.translation import LOCALE_FOLDER, catalogue

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("services", "ifc_adapters", "worker")


def source_templates() -> dict[str, str]:
    """Each literal given to `Text(...)`, or to `_(...)` in a report's template, with the first file that holds it."""
    templates: dict[str, str] = {}
    for package in _PACKAGES:
        for pattern, extract in (("*.py", _in_python), ("*.html", _in_jinja)):
            for path in sorted((_ROOT / package).rglob(pattern)):
                for template in extract(path.read_text(encoding="utf-8")):
                    templates.setdefault(template, path.relative_to(_ROOT).as_posix())
    return templates


def problems(templates: Mapping[str, str], translations: Mapping[str, str]) -> list[str]:
    mismatches = [f"obsolete: {template}" for template in translations if template not in templates]
    for template, path in templates.items():
        if template not in translations:
            mismatches.append(f"untranslated ({path}): {template}")
        elif _placeholders(template) != _placeholders(translations[template]):
            mismatches.append(f"other placeholders ({path}): {template}")
    return mismatches


def write_catalogue(templates: Mapping[str, str], translations: Mapping[str, str]) -> None:
    entries = Catalog(locale="it")
    for template, path in templates.items():
        entries.add(template, translations.get(template, ""), locations=[(path, 0)]).flags.clear()
    with (LOCALE_FOLDER / "it.po").open("wb") as file:
        # Babel's own header holds the time of writing and made-up addresses.
        file.write(b'msgid ""\nmsgstr ""\n"Language: it\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, entries, width=0, omit_header=True, include_lineno=False)


def _in_python(source: str) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(func=ast.Name(id="Text"), args=[ast.Constant(value=str(template))]):
                yield template


def _in_jinja(source: str) -> Iterator[str]:
    for call in Environment(autoescape=True).parse(source).find_all(nodes.Call):
        match call:
            case nodes.Call(node=nodes.Name(name="_"), args=[nodes.Const(value=str(template))]):
                yield template


def _placeholders(template: str) -> set[tuple[str, str | None]]:
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--update", action="store_true")
    templates, translations = source_templates(), catalogue("it")
    if parser.parse_args().update:
        write_catalogue(templates, translations)
    mismatches = problems(templates, translations)
    print("\n".join(mismatches) or "The catalogue is complete.")
    return 1 if mismatches else 0


if __name__ == "__main__":
    sys.exit(main())
