"""Opens, pans and edits networks in Chromium: python -m benchmarks.browser"""

import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from hydraulics.formats import read_bytes
from tests.browser.steps import cell, click
from tests.networks import grid_inp
from tests.running import PINGCHA, environment, serving

FRAMES = """() => {
  window.frames_ms = [];
  let last = performance.now();
  const tick = (now) => { frames_ms.push(now - last); last = now; requestAnimationFrame(tick); };
  requestAnimationFrame(tick);
}"""


def grid(api, side):
    document = read_bytes(grid_inp(side).encode(), "grid.inp").to_document()
    for at, node in enumerate(document["nodes"]):
        node.update(x=100 * (at % side), y=100 * (at // side))
    calculation = api.queue(document)
    api.result(calculation)
    return f"{api.address}/networks/{api(calculation)['network']}/", len(document["links"])


def opening(page, address):
    page.goto("about:blank")
    started = time.perf_counter()
    page.goto(address)
    page.wait_for_selector(".map canvas")
    page.wait_for_selector("[data-sheet=pipes] .tabulator-row")
    return time.perf_counter() - started


def panning(page):
    page.mouse.move(60, 330)
    page.mouse.down()
    page.evaluate(FRAMES)
    for step in range(120):
        page.mouse.move(60 + 3 * step, 330 - step)
    frames = page.evaluate("frames_ms")
    page.mouse.up()
    return statistics.median(frames), statistics.quantiles(frames, n=20)[-1]


def editing(page, factor):
    before = page.locator("[data-sheet=summary]").inner_text()
    cell(page, 1, "节点流量").click()
    click(page, "概要", "tab")
    cell(page, 1, "节点流量").dblclick()
    page.keyboard.press("Control+a")
    page.keyboard.type(str(10 * factor))
    click_started = time.perf_counter()
    page.keyboard.press("Enter")
    click(page, "概要", "tab")
    page.wait_for_function(
        "old => (document.querySelector('[data-sheet=summary]')?.innerText ?? old) !== old",
        arg=before,
    )
    return time.perf_counter() - click_started


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        with serving(folder, env := environment(folder)) as (api, _):
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(
                locale="zh-CN", viewport={"width": 1366, "height": 768}, bypass_csp=True
            )
            env |= {"PINGCHA_URL": api.address}
            page.goto(
                subprocess.check_output([*PINGCHA, "link", "plugin"], env=env, text=True).strip()
            )
            address, links = grid(api, 88)
            seconds = statistics.median(opening(page, address) for _ in range(5))
            print(f"{links} pipes open, with a result, in {seconds:.2f} s (target 3 s)")
            print(
                "Panning: {:.0f} ms a frame at the median, {:.0f} ms at 95 %".format(*panning(page))
            )
            address, links = grid(api, 11)
            opening(page, address)
            page.get_by_label("实时").check()
            click(page, "节点数据", "tab")
            expect(cell(page, 1, "节点流量")).to_be_visible()
            seconds = statistics.median(editing(page, factor) for factor in range(1, 8))
            print(f"An edit to {links} pipes shows its result in {seconds:.2f} s (target 1 s)")


if __name__ == "__main__":
    main()
