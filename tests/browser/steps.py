"""What a user does on the pages."""

import json

from playwright.sync_api import expect


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def choose(page, menu, item):
    click(page, menu)
    click(page, item, "menuitem")


def row(page, sheet, first):
    """The row of a table that has this cell."""
    return (
        page.locator(f"[data-sheet={sheet}] .tabulator-row")
        .filter(has=page.get_by_text(first, exact=True))
        .first
    )


def cell(page, number, heading):
    """In the table that can be typed in."""
    column = page.locator(".grid .tabulator-col").filter(has_text=heading).first
    field = column.get_attribute("tabulator-field")
    return page.locator(f'.grid [data-row="{number}"] [tabulator-field={field}]')


def paste(page, text):
    page.evaluate(
        """text => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          const event = new ClipboardEvent("paste", {clipboardData, cancelable: true});
          document.activeElement.dispatchEvent(event);
        }""",
        text,
    )


def enter(page, label, text):
    page.get_by_label(label).first.fill(text)
    page.get_by_label(label).first.blur()


def open_example(page, name):
    """A copy of it, in a new project."""
    new_project(page)
    examples = page.get_by_label("从示例新建")
    examples.select_option(examples.locator("option", has_text=name).get_attribute("value"))


def new_project(page):
    page.get_by_placeholder("项目名称").fill("试算")
    click(page, "新建项目")


def upload(page, name, data, stored=True):
    new_project(page)
    content = data if isinstance(data, bytes) else json.dumps(data).encode()
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )
    if stored:
        click(page, "导入")


def stored(page):
    """The network as the server has it, once the page says that all is saved."""
    expect(page.locator("#saved")).to_have_text("已保存")
    address = page.url.replace("/networks/", "/api/v1/networks/") + "document/"
    document = page.request.get(address).json()
    return document | {
        part: {one["id"]: one for one in document[part]} for part in ("nodes", "links")
    }
