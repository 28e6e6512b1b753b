"""The player against a pyvis page in an iframe, in one Chromium, turn and turn about.

    python -m benchmarks.browser --reference PATH/reference.py

A time runs from the click to the end of the first drawing of the new picture.
"""

from __future__ import annotations

import argparse
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, expect, sync_playwright

from benchmarks.solver import SEEDS, python, show, verdict
from tests.browser import Server, Visit, find_browser, launch_browser

TARGETS = {20: 15, 200: 10}  # times the baseline's speed, by number of vertices
CLICKS = 12
_SETTLE_MILLISECONDS = 1200

_IFRAME_STEP = """() => new Promise((done) => {
  const start = performance.timeOrigin + performance.now();
  addEventListener("message", ({data}) => typeof data === "number" && done(data - start));
  [...document.querySelectorAll("button")].find((b) => b.innerText === "Next step").click();
})"""

_PLAYER_STEP = """() => new Promise((done) => {
  const start = performance.now();
  document.querySelector('[aria-label="Next step"]').click();
  const {network} = wdviz.sharedStage().player.canvas;
  network.once("afterDrawing", () => done(performance.now() - start));
})"""

# The new cost is still in its field, so the time covers sending, solving and drawing it.
_EDIT_TO_RUN = """() => new Promise((done) => {
  const {player} = wdviz.sharedStage();
  const [start, old] = [performance.now(), player.film];
  const drawn = () => {
    if (player.film === old || !player.hasCanvas) return;
    player.canvas.network.off("afterDrawing", drawn);
    done(performance.now() - start);
  };
  player.canvas.network.on("afterDrawing", drawn);
  const run = [...document.querySelectorAll("button")].find((b) => /Run this/.test(b.ariaLabel));
  run.focus();
  run.click();
})"""


def timed(page: Page, script: str) -> float:
    page.bring_to_front()
    late = "new Promise((_, fail) => setTimeout(() => fail(Error('nothing was drawn')), 30000))"
    milliseconds = float(page.evaluate(f"() => Promise.race([({script})(), {late}])"))
    page.wait_for_timeout(_SETTLE_MILLISECONDS)
    return milliseconds


def edit_time(app: Any, turn: int) -> float:
    app.page.get_by_role("radio", name="Draw").click()
    app.page.get_by_role("textbox", name="Cost of edge").first.fill(str(1000 + turn))
    app.page.evaluate("document.querySelector('.wd-editor').scrollIntoView({block: 'end'})")
    app.page.wait_for_timeout(_SETTLE_MILLISECONDS)
    return timed(app.page, _EDIT_TO_RUN)


def race(browser: Browser, urls: tuple[str, str], file: Path, edits: bool) -> list[float]:
    """Median milliseconds: the baseline's step, the player's step and, if asked for, an edit."""
    app, baseline = Visit(browser, urls[0]), browser.new_page()
    baseline.goto(f"{urls[1]}?run={file.stem}")
    expect(baseline.frame_locator("iframe").locator("canvas")).to_be_visible()
    app.page.locator("[data-testid=stFileUploader]:visible input").set_input_files(file)
    app.wait_for_film(file.stem)
    app.go_to("solve")
    app.page.wait_for_timeout(4 * _SETTLE_MILLISECONDS)
    turns = [(timed(baseline, _IFRAME_STEP), timed(app.page, _PLAYER_STEP)) for _ in range(CLICKS)]
    medians = [statistics.median(times) for times in zip(*turns, strict=True)]
    if edits:
        medians.append(statistics.median(edit_time(app, turn) for turn in range(CLICKS // 2)))
    app.context.close()
    baseline.close()
    return medians


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--reference", type=Path, required=True, help="generate.py is beside it")
    generator = parser.parse_args().reference.with_name("generate.py")
    script = str(Path(__file__).with_name("iframe_page.py"))
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = launch_browser(playwright, find_browser(playwright))
        iframe = Server(env={**os.environ, "WDVIZ_BENCH_RUNS": folder})
        iframe.command = [sys.executable, "-m", "streamlit", "run", script]
        iframe.command += [f"--server.port={iframe.port}", "--server.headless=true"]
        with Server() as ours, iframe:
            for size, target in TARGETS.items():
                print(f"\none step: weighted, {size} vertices")
                results = []
                for seed in SEEDS:
                    file = Path(folder) / f"weighted-{size}-{seed}.json"
                    file.write_text(python(generator, "weighted", size, seed)[0], encoding="utf-8")
                    run, _ = python("-m", "wdviz", "solve", file, "--json", "--pace", "batch")
                    file.with_suffix(".run").write_text(run, encoding="utf-8")
                    times = race(browser, (ours.url, iframe.url), file, edits=size == 20)
                    results.append(times)
                    edit = "".join(f"; edit to run {time:.0f} ms" for time in times[2:])
                    show(f"seed {seed}: iframe {times[0]:.0f} ms, wdviz {times[1]:.1f} ms{edit}")
                ratio = statistics.median(times[0] / times[1] for times in results)
                verdict(f"median {ratio:.0f}×, target {target}×", ratio >= target)
                if size == 20:
                    share = statistics.median(times[2] / times[0] for times in results)
                    verdict(f"an edit takes {share:.2f} of an iframe step, target 1", share <= 1)


if __name__ == "__main__":
    main()
