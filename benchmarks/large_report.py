"""The report of 300 simulated baits: its size, the time to write it, how fast Chromium answers, and the PDF.

python -m benchmarks.large_report [count|intensity]
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from apms_tools.pipeline import analyse, default_plan
from apms_tools.report import write_report
from apms_tools.simulation.studies import simulate

ACTIONS = {
    "choose a bait": "$('#bait').value = 100 + round; await $('#bait').onchange({target: $('#bait')})",
    "show every prey": "$('#only-significant').click()",
    "move the cutoff": "$('[name=alpha]').value = 0.001 * (round + 1); await explorers[0].move()",
    "sort": "$('#preys th.run button').click()",
    "search": "$('#preys input[type=search]').value = 'GENE0' + round; $('#preys input[type=search]').oninput()",
}


def main(measure: str = "count") -> None:
    study = simulate(baits=300, controls=30, contaminants=2000, measure=measure, distribution="negative_binomial").study
    plan, study, scores = analyse(study, default_plan("enrichment"))
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path, start = Path(folder) / "report.html", time.process_time()
        write_report(path, study, [scores], plan=plan)
        print(f"{len(scores):,} pairs: {path.stat().st_size / 1e6:.1f} MB in {time.process_time() - start:.1f} CPU s")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page()
        # The page's own CPU time, which other work on the machine hardly changes.
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def busy() -> float:
            metrics = session.send("Performance.getMetrics")["metrics"]
            return float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

        page.goto(path.as_uri())
        page.wait_for_selector("body[data-ready]", timeout=120_000)
        print(f"load and draw every figure: {busy():.1f} CPU s")
        for name, action in ACTIONS.items():
            before = busy()
            for number in range(5):
                page.evaluate(f"async (round) => {{ {action}; await new Promise(requestAnimationFrame); }}", number)
            print(f"{name}: {(busy() - before) / 5:.2f} CPU s")
        browser.close()
        pdf, figures, start = Path(folder) / "report.pdf", Path(folder) / "figures.zip", time.process_time()
        write_report(None, study, [scores], pdf=pdf, figures=figures, plan=plan)
        sizes = " and ".join(f"{each.stat().st_size / 1e6:.1f} MB" for each in (pdf, figures))
        print(f"PDF and figures: {sizes} in {time.process_time() - start:.0f} CPU s")


if __name__ == "__main__":
    main(*sys.argv[1:])
