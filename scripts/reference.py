"""Writes docs/reference.md from the code: python -m scripts.reference"""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from hydraulics.text import say
from hydraulics.tools import tool_forms
from hydraulics.tools.coverage import TOOL, coverage_sheets

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference.md"


def _lines() -> Iterator[str]:
    yield "# Reference\n"
    yield "`python -m scripts.reference` writes this page from the code.\n"
    yield "## Calculators\n"
    yield "`pingcha tool NAME` lists a calculator's inputs with their units and ranges. Inputs in"
    yield "brackets may be left out."
    for group, forms in groupby(tool_forms(), key=lambda form: form.group):
        yield f"\n### {group}\n\n| Calculator | Gives | Clause | Inputs |\n|---|---|---|---|"
        for form in forms:
            inputs = ", ".join(one.name if one.required else f"[{one.name}]" for one in form.fields)
            yield f"| `{form.id}` | {form.title} | {form.standard} {form.clause} | {inputs} |"
    yield "\n## Formulas and tables\n"
    yield f"A place is a calculator (`{TOOL}NAME`), or a name or a file in `hydraulics`."
    for sheet in coverage_sheets():
        yield f"\n### {sheet.title}\n\n| Item | Subject | Where |\n|---|---|---|"
        for item, subject, where in sheet.rows:
            named = (
                ", ".join(f"`{one}`" for one in where.split("; "))
                if isinstance(where, str)
                else where
            )
            yield f"| {item} | {say(subject, 'en')} | {named} |"


def page() -> str:
    return "\n".join(_lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
