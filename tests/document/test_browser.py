"""Each example's report in a real browser."""

import json
import os
import shutil

import numpy as np
import pandas as pd
import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.support.expected_conditions import text_to_be_present_in_element
from selenium.webdriver.support.wait import WebDriverWait

from tohora.animals.report.page import render_animals
from tohora.examples.create import EXAMPLES

pytestmark = pytest.mark.slow
CSS = "css selector"
PHONE = {"width": 340, "height": 700, "deviceScaleFactor": 2, "mobile": True}
LAPTOP = {"width": 1280, "height": 800, "deviceScaleFactor": 1, "mobile": False}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        assert not os.environ.get("CI"), "CI must have chromium and chromedriver"
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = "headless disable-gpu disable-quic no-first-run disable-sync disable-dev-shm-usage"
    for flag in [*flags.split(), "disable-background-networking", "disable-component-update"]:
        options.add_argument(f"--{flag}")
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('browser')}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        session.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
        yield session


def faults(browser, page):
    """What is wrong with a page on a phone, with every folded table opened."""
    browser.get("about:blank")
    for log in ("performance", "browser"):
        browser.get_log(log)
    browser.get(page.as_uri())
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    asked = [e["params"] for e in events if e["method"] == "Network.requestWillBeSent"]
    urls = [each["request"]["url"] for each in asked if each["documentURL"] == page.as_uri()]
    found = browser.execute_script("""
        document.querySelectorAll("details").forEach(each => each.open = true);
        const links = [...document.querySelectorAll("a[href^='#']")].map(a => a.hash.slice(1));
        return {
            "broken figure": [...document.images].some(each => !each.naturalWidth || !each.alt),
            "sideways scroll": document.documentElement.scrollWidth > arguments[0],
            "dead link": links.some(id => !document.getElementById(id)),
        };""", PHONE["width"])  # fmt: skip
    found["request"] = any(not url.startswith("data:") for url in urls[1:])
    found["console error"] = bool(browser.get_log("browser"))
    return {name for name, present in found.items() if present}


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_report_is_whole_offline_and_fits_a_phone(browser, example_run, example):
    assert faults(browser, example_run(example) / "results/report.html") == set()
    assert browser.execute_script("return document.images.length") >= 2
    assert faults(browser, example_run(example) / "results/assessment.html") == set()


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_first_screen_has_the_number_the_trend_and_the_figure(browser, example_run, example):
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", LAPTOP)
    try:
        browser.get((example_run(example) / "results/assessment.html").as_uri())
        bottoms = browser.execute_script("""
            const wanted = document.querySelectorAll("#part-number, #part-trend, #figure-answer");
            return [...wanted].map(each => each.getBoundingClientRect().bottom);""")
    finally:
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", PHONE)
    assert len(bottoms) >= 2
    assert max(bottoms) <= LAPTOP["height"]


def test_the_checks_find_a_faulty_page(browser, tmp_path):
    page = tmp_path / "faulty.html"
    page.write_text(
        '<img src="absent.png" alt="x"><a href="#no">a</a><p style="width:2000px">a</p>'
    )
    assert faults(browser, page) >= {"broken figure", "sideways scroll", "dead link", "request"}


@pytest.fixture(scope="module")
def many_animals(tmp_path_factory):
    """The page of 20,000 animals. Each from the hundredth has a mother, and one ID is markup."""
    ids = ["<img src=x onerror=alert(1)> #%", *(f"W{at}" for at in range(1, 20_000))]
    chances = np.linspace(0, 1, len(ids))
    stories = pd.DataFrame({"individual": ids, "mother": [""] * 100 + ids[:-100], "death": None})
    stories = stories.assign(last_seen=2020, alive=chances, calves_next=chances / 2, source="")
    seasons = pd.DataFrame(
        {"individual": np.repeat(ids, 5), "season": [*range(2016, 2021)] * 20_000}
    )
    seasons["source"] = [f"a.csv, row {at + 2}" for at in seasons.index]
    recheck = pd.DataFrame({"rank": [1], "individual": "W7", "reason": "Far.", "source": "row 9"})
    page = tmp_path_factory.mktemp("page") / "animals.html"
    page.write_text(render_animals("A & B", stories, seasons, recheck), "utf-8")
    return page


def test_the_animals_page_can_be_worked_by_keyboard_alone(browser, many_animals):
    def press(*keys):
        webdriver.ActionChains(browser).send_keys(*keys).perform()

    def shown(selector, words):
        WebDriverWait(browser, 10).until(text_to_be_present_in_element((CSS, selector), words))

    # Its links name animals, and no element of the page.
    assert faults(browser, many_animals) == {"dead link"}
    assert len(browser.find_elements(CSS, "#list tbody tr")) == 200
    press(Keys.TAB, "w107", Keys.ENTER)
    shown("#animal", "a.csv, row 537")
    press(Keys.TAB, Keys.ENTER)
    shown("#animal", "To recheck: Far.")
    browser.get(many_animals.as_uri())
    press(*[Keys.TAB] * 3, Keys.ENTER)
    shown("#count", "of 10000")
    shown("#list tbody td", "W19999")
    press(*[Keys.TAB] * 7, Keys.ENTER)
    shown("#list tbody td", "W10000")
    press(Keys.ENTER)
    shown("#list tbody td", "W19999")


def test_an_id_that_is_markup_stays_text_on_the_animals_page(browser, many_animals):
    browser.get(many_animals.as_uri())
    browser.find_element(CSS, "#search").send_keys("onerror", Keys.ENTER)
    WebDriverWait(browser, 10).until(text_to_be_present_in_element((CSS, "#animal h2"), "<img"))
    assert not browser.find_elements(CSS, "img")


def test_no_list_is_offered_of_what_the_model_does_not_say(browser, tmp_path):
    stories = pd.DataFrame({"individual": ["A", "B"], "death": [2019, None], "alive": 0.0})
    seasons = pd.DataFrame({"individual": ["A", "B"], "season": 2018})
    page = render_animals("", stories.assign(calves_next=np.nan), seasons, stories[:0])
    (tmp_path / "animals.html").write_text(page, "utf-8")
    browser.get((tmp_path / "animals.html").as_uri())
    lists = [it.text for it in browser.find_elements(CSS, "nav button")]
    assert lists == ["All (2)", "Presumed dead or gone (1)", "To recheck (0)"]
