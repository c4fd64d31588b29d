"""The manual's links lead somewhere, its configs load, and its Python runs."""

import doctest
import inspect
import re
import tomllib
from importlib import import_module

import pytest

import reference_pages
from new_zealand import CHECKOUT
from tohora.config.load import load_scenarios
from workflow import rule_graph

PAGES = sorted([*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/**/*.md")])
pages = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pages
def test_links(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_supported_pythons_are_the_same_everywhere():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    minors = [int(minor) for minor in re.findall(r"Python :: 3\.(\d+)", str(project))]
    first, last = f"3.{minors[0]}", f"3.{minors[-1]}"
    assert project["requires-python"] == f">={first},<3.{minors[-1] + 1}"
    assert f"python{project['requires-python']}" in (CHECKOUT / "environment.yml").read_text()
    readme = (CHECKOUT / "README.md").read_text("utf-8")
    assert f"Python {first} to {last}" in readme
    assert f"Python {first} to {last}" in (CHECKOUT / "Makefile").read_text()
    assert f"py -{last} -m venv" in readme
    assert "Scripts\\activate" not in readme


def test_the_reference_pages_follow_the_code():
    for path, text in reference_pages.generated().items():
        assert path.read_text("utf-8") == text, "Run `make docs`"


def test_the_public_functions_name_their_parameters():
    text = (CHECKOUT / "docs/library.md").read_text("utf-8")
    for module, names in re.findall(r"from (tohora\S+) import (.*)", text):
        for it in (getattr(import_module(module), name) for name in names.split(", ")):
            if inspect.isfunction(it):
                assert not [
                    p for p in inspect.signature(it).parameters if f"`{p}`" not in it.__doc__
                ]


def test_configs(tmp_path):
    (tmp_path / "config").mkdir()
    texts = "\n".join(page.read_text("utf-8") for page in PAGES)
    examples = re.findall(r"^```yaml\n(.*?)^```", texts, re.MULTILINE | re.DOTALL)
    assert len(examples) > 15
    for example in examples:
        (tmp_path / "config/config.yaml").write_text(f"format_version: 1\n{example}", "utf-8")
        assert load_scenarios(tmp_path)[""].model_fields_set > {"format_version"}


def test_the_library_page_runs_as_shown(monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    text = (CHECKOUT / "docs/library.md").read_text("utf-8").replace("```", "\n")
    example = doctest.DocTestParser().get_doctest(text, {}, "library.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert (failed, tried > 20) == (0, True)


@pytest.mark.slow
def test_the_picture_of_the_rules_is_true_today():
    assert rule_graph.PICTURE.read_bytes() == rule_graph.draw(), "Run `make docs`"
