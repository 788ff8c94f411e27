"""The page in headless Chromium. Every test also fails on a console error or a network request."""

import csv
import math
from dataclasses import replace

import lxml.etree
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from apms_tools.pipeline import Plan, analyse, default_plan
from apms_tools.report import write_report
from apms_tools.simulation.studies import simulate
from support import program, study_of

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
HOSTILE = ["</script><img src=x>", "<b>&amp;</b><!--", '<a href="x">y</a>', "=1+1", "%{x}$y$", "__proto__"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"), args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("request", lambda sent: sent.url.startswith(("data:", "blob:")) or sent.url == url or faults.append(sent))
    url = (tmp_path / "report.html").as_uri()

    def shown(study, *scores, sandboxed=False):
        write_report(tmp_path / "report.html", study, scores)
        view = page.main_frame
        if sandboxed:
            page.set_content("<iframe sandbox='allow-scripts' width=1200 height=700></iframe>")
            html = (tmp_path / "report.html").read_text(encoding="utf-8")
            page.eval_on_selector("iframe", "(frame, html) => { frame.srcdoc = html; }", html)
            view = page.frame_locator("iframe")
        else:
            page.goto(url)
        view.locator("body[data-ready]").wait_for(timeout=120_000)
        return view if sandboxed else page

    yield shown
    page.close()
    assert faults == []


def column(page, title):
    place = page.locator("#preys thead th").all_text_contents().index(title) + 1
    return page.locator(f"#preys tbody tr > :nth-child({place})").all_text_contents()


def saved(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.path()


def test_a_reader_chooses_a_bait_sorts_searches_and_downloads(show):
    study = simulate(baits=2, contaminants=60, interactors=12).study
    scores = analyse(study, Plan("tspm", adjustment={"alpha": 0.01})).scores
    page = show(study, scores)
    page.select_option("#bait", label="BAIT2")
    rows = scores[scores["bait"] == "BAIT2"]
    assert sorted(column(page, "Accession")) == sorted(rows["prey"][rows["significant"] | rows["is_bait_protein"]])
    assert page.eval_on_selector("#volcano .plot", "plot => plot.layout.shapes[0].y0") == -math.log10(0.01)

    page.click("#preys thead >> text=BAIT2_1")
    counts = list(map(int, column(page, "BAIT2_1")))
    assert counts == sorted(counts, reverse=True) != sorted(counts)
    page.click("#preys thead >> text=BAIT2_1")
    assert list(map(int, column(page, "BAIT2_1"))) == sorted(counts)

    contaminant = rows[~rows["significant"]].nlargest(1, "mean_control").iloc[0]
    page.fill("#preys input[type=search]", contaminant["gene"].lower())
    assert column(page, "Accession") == [contaminant["prey"]]
    (downloaded,) = pd.read_csv(saved(page, "#preys .download"), sep="\t").to_dict("records")
    contrast = study.contrast(1)
    values = contrast.matrix()[study.preys["prey"].iloc[contrast.preys] == contaminant["prey"]]
    assert [downloaded[run] for run in study.runs["run"].iloc[contrast.runs]] == values[0].tolist()

    page.click("#baits tbody >> text=BAIT1 >> nth=0")
    assert page.text_content("#volcano h3") == "Volcano plot of BAIT1"


def test_every_figure_is_drawn_and_can_be_saved_as_svg(show):
    study = simulate(baits=2, replicates=4, controls=4, contaminants=60, interactors=12).study
    _, processed, scores = analyse(study, default_plan("tspm"))
    others = [analyse(study, Plan("decontaminator")).scores, analyse(study, Plan("rocs", {"draws": 20})).scores]
    page = show(processed, scores, *others)
    assert page.locator("figure").count() == page.locator("figure:has(.trace, .hm)").count() == 13
    page.select_option("#spread select", label="BAIT2")
    assert "Kept" in lxml.etree.parse(saved(page, "#spread .save")).xpath("//text()")


def test_names_stay_text(show):
    study = study_of(
        {name: [90, 80, 70, 9, 0, 0] for name in HOSTILE}, [HOSTILE[0]] * 2 + [HOSTILE[1]] * 2 + [None] * 2
    )
    study = replace(study, runs=study.runs.assign(run=sorted(HOSTILE), bait_protein=""))
    page = show(study, analyse(study, Plan("tspm")).scores.assign(significant=True))
    assert page.locator("main img, main b, main a, main script").count() == 0
    assert page.title() == f"Interactors of {HOSTILE[0]}, {HOSTILE[1]}"
    assert sorted(column(page, "Prey")) == sorted(HOSTILE)
    assert sorted(page.locator("#dots .xtick text").all_text_contents()) == sorted(HOSTILE)
    for point, name in enumerate(sorted(HOSTILE, reverse=True)):
        page.eval_on_selector("#volcano .plot", f"p => Plotly.Fx.hover(p, [{{curveNumber: 2, pointNumber: {point}}}])")
        page.wait_for_function("name => $('#volcano .hovertext .line')?.textContent === name", arg=name)
    assert set(HOSTILE) <= set(lxml.etree.parse(saved(page, "#dots .save")).xpath("//text()"))
    with saved(page, "#preys .download").open(encoding="utf-8", newline="") as stream:
        cells = {cell for row in csv.reader(stream, delimiter="\t") for cell in row}
    assert cells >= {*HOSTILE, "'=1+1"} - {"=1+1"}
    assert "=1+1" not in cells


def test_nothing_significant_and_a_bait_without_preys_in_a_sandboxed_frame(show):
    study = simulate(baits=2, contaminants=60, interactors=0).study
    scores = analyse(study, Plan("tspm")).scores.query("bait == 'BAIT2'")
    view = show(study, scores.assign(significant=False), sandboxed=True)
    view.locator("#bait").select_option(label="BAIT2")
    view.locator("nav >> text=The whole picture").click()
    assert "No interactor is significant" in view.locator("#found").text_content()
    assert view.locator("#preys tbody tr").count() > 30


def test_one_run_without_controls_or_a_cutoff(show):
    scores = pd.DataFrame({"bait": "A", "prey": ["x", "y"], "score": [1.0, 2.0]})
    page = show(study_of({"x": [3], "y": [5]}, ["A"]), scores)
    assert column(page, "Prey") == ["y", "x"]
    assert "no cutoff yet" in page.text_content("#found")
    assert "no control runs" in page.text_content("#trust")
