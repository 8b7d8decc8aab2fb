"""The manual's generated pages are current, and its briefs and tables can be read."""

import re

import pytest

from docs.generate_brief import FOLDER, description_of, pages
from services.brief.force_table import read_force_table
from services.brief.reader import brief_problems, brief_schema

PAGES = [FOLDER.parent / "README.md", *sorted(FOLDER.glob("*.md"))]


def blocks(language):
    fence = re.compile(rf"^ *```{language}\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
    return [
        pytest.param(block, id=f"{page.name}-{number}")
        for page in PAGES
        for number, block in enumerate(fence.findall(page.read_text(encoding="utf-8")), 1)
    ]


def test_the_generated_pages_are_current():
    stale = [file.name for file, content in pages().items() if file.read_text(encoding="utf-8") != content]
    assert not stale, "run: python -m docs.generate_brief"


def test_every_key_is_described():
    schema = brief_schema()
    undescribed = [
        f"{name}.{key}"
        for name, mapping in {"Brief": schema, **schema["$defs"]}.items()
        for key, value in mapping.get("properties", {}).items()
        if not description_of(value)
    ]
    assert undescribed == []


@pytest.mark.parametrize("block", blocks("yaml"))
def test_every_yaml_block_is_a_valid_brief(block):
    assert [str(problem) for problem in brief_problems(block.encode())] == []


@pytest.mark.parametrize("block", blocks("csv"))
def test_every_csv_block_is_a_valid_force_table(block):
    assert len(read_force_table(block.encode())) == block.count("\n") - 1
