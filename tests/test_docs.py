import json
import re
from pathlib import Path

import pytest

import hydraulics
from hydraulics import limits
from hydraulics.laws import LAW_TITLES

DOCS = Path(__file__).parents[1] / "docs"


def page(name):
    return (DOCS / f"{name}.md").read_text("utf-8")


def test_the_documented_network_gives_the_head_worked_by_hand():
    document = json.loads(re.search(r"```json(.*?)```", page("document"), re.DOTALL)[1])
    summary = hydraulics.calculate(hydraulics.parse_document(document)).summary
    first = 20 * 8.973e-3 * 0.0006**1.774 / 0.0328**4.774
    second = 8 * 105 * 140**-1.85 * 0.0204**-4.87 * 0.0002**1.85
    assert summary.required_head_m == pytest.approx(9 + (100 + 1.3 * (first + second)) / 9.80665)


def test_every_law_and_limit_is_documented():
    assert all(f"`{name}`" in page("methods") for name in LAW_TITLES)
    every_limit = [one for one in vars(limits).values() if isinstance(one, limits.Limit)]
    assert all(limit.variable in page("running") for limit in every_limit)


def test_every_link_between_pages_leads_somewhere():
    for file in (*DOCS.glob("*.md"), *DOCS.parent.glob("README*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", file.read_text("utf-8")):
            target = file.parent / path if path else file
            assert target.exists(), (file.name, path)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
                assert anchor in [one.lower().replace(" ", "-") for one in headings], (
                    file.name,
                    anchor,
                )


def test_the_walkthrough_names_what_the_pages_say():
    said = "".join(path.read_text("utf-8") for path in DOCS.parent.glob("*/locale/*/*/*.po"))
    words = set(re.findall(r"[\u4e00-\u9fff]+", page("first-designs")))
    assert {word for word in words if f'msgstr "{word}' not in said} == set()
