"""The page in headless Chromium. Every test also fails on a console error or a network request."""

import csv
import math
import shlex
import shutil
import zipfile
from itertools import combinations

import lxml.etree
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from report_cases import HOSTILE, named, screen, time_course

from apms_tools.pipeline import Plan, analyse, default_plan
from apms_tools.report import write_report
from apms_tools.simulation.studies import simulate
from apms_tools_cli import APMSPipeline
from support import DATA, program, run, study_of

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
SHORTENED = [name if len(name) <= 16 else f"{name[:15]}\u2026" for name in HOSTILE]


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("request", lambda sent: sent.url.startswith(("data:", "blob:")) or sent.url == url or faults.append(sent))
    url = (tmp_path / "report.html").as_uri()

    def shown(study=None, *scores, sets=None, sandboxed=False, width=1280):
        """Without a study, the page that a tool has written."""
        if study:
            write_report(tmp_path / "report.html", study, scores, sets=sets)
        page.set_viewport_size({"width": width, "height": 720})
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


def column(page, title, table="#preys"):
    place = page.locator(f"{table} thead th").all_text_contents().index(title) + 1
    return page.locator(f"{table} tbody tr > :nth-child({place})").all_text_contents()


def traces(page, figure, axis="x"):
    """The values of each trace that has a name and any points."""
    drawn = page.eval_on_selector(f"{figure} .plot", f"plot => plot.data.map(trace => [trace.name, trace.{axis}])")
    return {name: values for name, values in drawn if name and values}


def wait_for_labels(page, *names):
    shown = "$('#volcano .plot').layout.annotations?.map(each => each.text).sort().join()"
    page.wait_for_function(f"names => {shown} === names", arg=",".join(sorted(names)))


def boxes(page, selector):
    return page.eval_on_selector_all(selector, "all => all.map(each => each.getBoundingClientRect().toJSON())")


def overlap(one, other):
    """By more than the blank pixels around a line of text."""
    sides = (("left", "right"), ("top", "bottom"))
    return all(min(one[end], other[end]) - max(one[start], other[start]) > 2 for start, end in sides)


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
    listed = zip(column(page, "Accession"), column(page, "Prey"), strict=True)
    called = [accession for accession, name in listed if "near miss" not in name]
    assert sorted(called) == sorted(rows["prey"][rows["significant"] | rows["is_bait_protein"]])
    # Benjamini and Hochberg's threshold is alpha x calls / tests.
    threshold = 0.01 * rows["significant"].sum() / len(rows)
    assert page.eval_on_selector("#volcano .plot", "p => p.layout.shapes[0].y0") == pytest.approx(
        -math.log10(threshold)
    )
    page.fill("#found [name=alpha]", "0.2")
    threshold = 0.2 * (rows["adjusted"] <= 0.2).sum() / len(rows)
    height = page.eval_on_selector("#volcano .plot", "p => p.layout.shapes[0].y0")
    assert height == pytest.approx(-math.log10(threshold), abs=0.01)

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
    assert page.locator("figure").count() == page.locator("figure:has(.trace, .hm)").count() == 16
    page.select_option("#spread select", label="BAIT2")
    assert "Kept" in lxml.etree.parse(saved(page, "#spread .save")).xpath("//text()")


def test_names_stay_text(show):
    study, scores, sets = named(HOSTILE)
    page = show(study, scores, sets=sets)
    page.fill("#volcano .named", HOSTILE[1])
    page.locator("#volcano .annotation-text", has_text=HOSTILE[1]).wait_for()
    assert HOSTILE[4] in page.locator("#volcano .legendtext").all_text_contents()
    assert page.locator("main img, main b, main a:not([href='#trust']), main script").count() == 0
    assert page.title() == f"Interactors of {HOSTILE[0]}, {HOSTILE[1]}"
    assert sorted(column(page, "Prey")) == sorted(HOSTILE)
    assert sorted(page.locator("#dots .xtick text").all_text_contents()) == sorted(SHORTENED)
    for point, name in enumerate(sorted(HOSTILE, reverse=True)):
        page.eval_on_selector("#volcano .plot", f"p => Plotly.Fx.hover(p, [{{curveNumber: 3, pointNumber: {point}}}])")
        page.wait_for_function("name => $('#volcano .hovertext .line')?.textContent === name", arg=name)
    assert set(SHORTENED) <= set(lxml.etree.parse(saved(page, "#dots .save")).xpath("//text()"))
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


def test_moved_cutoffs_are_announced_and_downloads_follow_them(show):
    page = show(*time_course()[:2])
    assert column(page, "Prey") == ["BAIT bait", "rises", "falls", "stays", "sticky near miss"]
    assert "rest has only 3 interactors. The near misses" in page.inner_text("#found .why-few")
    assert not page.is_visible("#found .moved") and not page.is_visible("#heatmap .at-run")

    page.fill("#found [name=alpha]", "0.1")
    assert column(page, "Prey")[-1] == "sticky"
    assert (
        "differs from the run. With FDR at most 0.1, it shows 12 interactions where the run has 9"
        in page.inner_text("#found .moved")
    )
    assert page.is_visible("#heatmap .at-run") and page.is_visible("header .at-run")

    page.fill("#found [name=change]", "3")
    assert column(page, "Prey") == ["BAIT bait", "rises", "falls", "sticky near miss"]
    assert column(page, "Interactors", "#baits") == ["2"] * 3
    assert page.text_content("[data-count=Interactions]") == "6"
    page.uncheck("#only-significant")
    table = pd.read_csv(saved(page, "#preys .download"), sep="\t")
    assert table["Significant"].tolist() == [True, True, True, False, False]
    assert set(table["Cutoffs, moved from the run's"]) == {"FDR at most 0.1 and log2 fold change at least 3"}
    assert {"FDR 0.1", " fold change 3"} <= set(lxml.etree.parse(saved(page, "#volcano .save")).xpath("//text()"))

    page.click("#found [type=reset]")
    assert page.text_content("[data-count=Interactions]") == "9"
    assert not page.is_visible("#found .moved") and not page.is_visible("header .at-run")
    assert "Cutoffs" not in saved(page, "#preys .download").read_text(encoding="utf-8")


def test_annotation_fills_the_table_and_colours_the_volcano(show):
    study, scores, _, sets = time_course()
    page = show(study, scores, sets=sets)
    assert column(page, "Known") == ["", "known", "", "known", ""]
    assert column(page, "Contaminant frequency") == ["0%", "0%", "20%", "", "90%"]
    assert traces(page, "#volcano")["Ring complex"] == [3, 4]
    page.select_option("#volcano .colouring", "Known partners")
    assert traces(page, "#volcano")["Known partner"] == [1.5, 4]
    page.select_option("#volcano .colouring", "Contaminant frequency")
    assert traces(page, "#volcano")["In 10 to 50&#37;"] == [3]
    assert column(page, "Set", "#sets") == ["\u25cf Ring complex", "\u25cf Lid"]
    page.click("#sets tbody >> text=Lid")
    assert column(page, "Prey") == ["falls"]
    page.select_option("#bait", label="late")
    assert page.text_content("#sets h3") == "No set is enriched with late"


def test_a_reader_chooses_the_labels_and_sees_a_prey_in_every_run(show):
    page = show(*time_course()[:2])
    page.fill("#volcano .best", "1")
    wait_for_labels(page, "BAIT", "rises")
    page.fill("#volcano .named", "STICKY nonsense")
    wait_for_labels(page, "BAIT", "rises", "sticky")
    assert "Not among these preys: nonsense" in page.text_content("#volcano figcaption")

    page.locator("#volcano .plot").scroll_into_view_if_needed()
    falls = sorted(boxes(page, "#volcano .scatterlayer .trace:nth-child(3) .point"), key=lambda box: box["x"])[0]
    page.mouse.click(falls["x"] + falls["width"] / 2, falls["y"] + falls["height"] / 2, delay=50)
    wait_for_labels(page, "BAIT", "rises", "sticky", "falls")
    assert traces(page, "#profile", "y") == {"rest": [40, 44], "Other baits": [20, 22, 0, 0], "Controls": [0, 1]}
    page.fill("#profile input", "stays")
    page.press("#profile input", "Enter")
    assert traces(page, "#profile", "y")["rest"] == [20, 21]


def test_differences_alone(show):
    study, _, differences, _ = time_course()
    page = show(study, differences)
    page.select_option("#change-bait", label="late against rest")
    page.wait_for_function("$('#change-enrichments .ytitle').textContent.endsWith('late')")
    assert column(page, "Change", "#change-preys") == ["", "gained", "weaker"]
    assert {"More with late": [5], "More with rest": [-2]}.items() <= traces(page, "#change-volcano").items()
    assert traces(page, "#change-enrichments")["More with rest"] == [4]
    assert page.locator("#change-profile .xtick").all_text_contents() == ["rest", "early", "late", "Controls"]
    assert traces(page, "#change-profile", "y")["With the bait"] != [0, 0, 10, 12, 30, 34]
    page.uncheck("#changes .scaled")
    assert {"With the bait": [0, 0, 10, 12, 30, 34], "Controls": [0, 0]}.items() <= traces(
        page, "#change-profile", "y"
    ).items()
    assert {"Batch mon", "Batch tue"} <= set(traces(page, "#components"))
    for cutoff, left in (("2", ["rises", "falls"]), ("2.5", ["rises"])):
        page.fill("#changes [name=change]", cutoff)
        assert column(page, "Prey", "#change-preys")[1:] == left


@pytest.mark.parametrize("width", [390, 1280])
def test_no_names_overlap_and_nothing_is_cut_off(show, width):
    study = simulate(baits=2, controls=3, contaminants=60, interactors=60).study
    page = show(*analyse(study, Plan("tspm"))[1:], width=width)
    assert page.evaluate("document.documentElement.scrollWidth") == width
    for names in ("#volcano .annotation-text", "#dots :is(.xtick, .ytick) text", "#network .textpoint text"):
        assert len(found := boxes(page, names)) > 5
        assert not any(overlap(*two) for two in combinations(found, 2)), names
    (plot,), (bar,) = boxes(page, "#dots .plot"), boxes(page, "#dots .colorbar")
    assert plot["top"] <= bar["top"] < bar["bottom"] <= plot["bottom"]
    assert bar["right"] <= width


def test_downloads_keep_names_that_are_not_latin(show):
    names = ["\u86cb\u767d", "\u0416\u0443\u043a", *"abcd"]
    page = show(*named(names)[:2])
    with page.expect_download() as download:
        page.click("#preys .download")
    assert download.value.suggested_filename == f"preys_{names[0]}.tsv"
    assert set(pd.read_csv(download.value.path(), sep="\t")["Prey"]) == set(names)


def test_every_run_is_named_and_the_pages_command_draws_what_was_chosen(show, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DATA / "cases/last_run_label_hidden/matrix.tsv", "my $matrix.tsv")
    genes = pd.read_csv("my $matrix.tsv", sep="\t")["gene"]
    partners = "\t".join(genes[~genes.str.startswith("BG")].tail(6))
    (tmp_path / "sets.gmt").write_text(f'-It\'s "$(odd)"\td\t{partners}\n', encoding="utf-8")
    inputs = {"in_": "my $matrix.tsv", "control_baits": "RBX_ctrl", "sets": "sets.gmt", "sets_alpha": 1}
    run("APMSPipeline", **inputs, out="o.tsv", out_report="report.html")
    page = show(width=1400)
    assert page.locator("#profile .xtick text:visible").count() == 9
    page.select_option("#bait", index=1)
    page.fill("#volcano .best", "0")
    page.fill("#volcano .named", "bg007")
    page.select_option("#volcano .highlighting select", index=1)
    tool, *words = shlex.split(page.text_content("#volcano .command pre"))
    assert tool == "APMSPipeline" and {"bg007", ' -It\'s "$(odd)"', "my $matrix.tsv"} <= set(words)
    assert APMSPipeline.TOOL(words[: words.index("-out_pdf")]) == 0
    with zipfile.ZipFile("chosen.zip") as archive:
        svg = lxml.etree.fromstring(archive.read(f"volcano_{page.locator('#bait :checked').inner_text()}.svg"))
    labels = {"".join(each.itertext()).strip() for each in svg.xpath("//*[starts-with(@id, 'label')]")}
    assert labels - {"Xyz2"} == {"BG007"}
    assert '-It\'s "$(odd)"' in svg.xpath("//text()")


def test_a_screen_leads_with_its_short_list_and_shows_the_values_as_tested(show):
    page = show(*screen())
    assert page.locator("header dt").all_text_contents()[:2] == ["Specific", "Interactions"]
    assert column(page, "Prey") == ["A bait", "ring1", "ring2", "Iso", "Iso"]
    assert column(page, "Module")[1:3] == ["M1", "M1"]
    page.uncheck("#found .only-specific")
    assert column(page, "Prey")[-1] == "sticky"
    assert set(traces(page, "#stoichiometry")) == {"Specific interactor", "Significant, not specific"}
    assert {"Iso (P1)", "Iso (P1-2)"} <= set(page.locator("#stoichiometry .xtick").all_text_contents())
    assert "Ring" in page.text_content("#modules")

    # The control is ten times as deep, so as measured the called prey looks lower with the bait.
    page.fill("#preys input[type=search]", "sticky")
    assert [column(page, run) for run in ("r00", "r06")] == [["400"], ["100"]]
    page.uncheck("#found .scaled")
    assert [column(page, run) for run in ("r00", "r06")] == [["40"], ["100"]]
    page.select_option("#found .quantity", label="spectral count")
    assert column(page, "r00") == ["4"]
