"""A calculator's result as sheets."""

from collections.abc import Iterator
from typing import Any

from hydraulics.network.form import FormField, form_of
from hydraulics.reports.result_sheets import findings_sheet
from hydraulics.reports.sheet import Column, Sheet, listed
from hydraulics.text import Text, listing, placed, tr
from hydraulics.tools.base import TOOLS, Step, ToolResult


def _shown(field: FormField, value: Any) -> object:
    if isinstance(value, bool):
        return "✓" if value else "—"
    if isinstance(value, dict):
        return listing((placed(*pair) for pair in _given(field.fields, value)), most=99)
    if isinstance(value, list | tuple):
        return listing((_shown(field, one) for one in value), most=99)
    title = next((choice.title for choice in field.choices if choice.value == value), None)
    return (
        title or f"{value:.10g} {field.unit}".rstrip()
        if not isinstance(value, str) or title
        else value
    )


def _given(fields: tuple[FormField, ...], values: dict[str, Any]) -> Iterator[tuple[Text, object]]:
    return (
        (field.title, _shown(field, values[field.name])) for field in fields if field.name in values
    )


def _line(step: Step) -> str:
    value = (
        f"{step.value:.5g} {step.unit}".rstrip()
        if abs(step.value) < 1e5
        else f"{step.value:.0f} {step.unit}"
    )
    return " = ".join(filter(None, (step.formula, step.numbers, value)))


def tool_sheets(result: ToolResult) -> list[Sheet]:
    fields = form_of(TOOLS[result.tool].inputs)
    columns = [Column("item", tr("Item")), Column("message", tr("Working"))]
    sheets = [
        listed("inputs", tr("Inputs"), _given(fields, result.inputs)),
        Sheet(
            "working", tr("Working"), columns, [[step.title, _line(step)] for step in result.steps]
        ),
        *result.tables,
        findings_sheet(
            "findings", tr("Findings"), [f for f in result.findings if f.level != "note"]
        ),
        findings_sheet(
            "notes", tr("Basis of calculation"), [f for f in result.findings if f.level == "note"]
        ),
    ]
    return [sheet for sheet in sheets if sheet.rows]
