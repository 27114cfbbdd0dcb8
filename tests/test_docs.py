"""The examples in the docs run, the generated page is current, and links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from soffit_addin import reference
from soffit_addin.cli import main
from support.checks import declared_kinds

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
NUMBER = re.compile(r"-?[0-9]+(?:\.([0-9]+))?(?:e([+-]?[0-9]+))?")


def text(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@pages_with("pycon")
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert attempted
    assert not failed


@pages_with("console")
def test_command_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for example in re.split(
        r"^\$ ", "".join(blocks(page, "console")).replace("\\\n", ""), flags=re.MULTILINE
    )[1:]:
        command, _, shown = example.partition("\n")
        program, *words = shlex.split(command)
        assert program == "soffit"
        main(words)
        printed = "".join(capsys.readouterr())
        assert NUMBER.sub("#", printed).split() == NUMBER.sub("#", shown).split(), command
        for ours, theirs in zip(NUMBER.finditer(printed), NUMBER.finditer(shown), strict=True):
            last_digit = 10 ** (int(theirs[2] or 0) - len(theirs[1] or ""))
            assert float(ours[0]) == pytest.approx(float(theirs[0]), abs=0.5001 * last_digit), command


@pytest.mark.parametrize(
    ("analysis", "title"),
    [
        ("deck", "Bridge deck"),
        ("stm", "Strut-and-tie"),
        ("slab", "Slab"),
        ("trough", "Trough bridge"),
        ("shell", "Thin shell"),
    ],
)
def test_the_manual_lists_every_kind_of_check(analysis, title):
    section = text(ROOT / "docs" / "checks.md").split(f"\n## {title}\n")[1].split("\n## ")[0]
    first_cells = "".join(re.findall(r"^\| (`.*?) \|", section, re.MULTILINE))
    assert set(re.findall(r"`(.*?)`", first_cells)) == declared_kinds(analysis)


def test_the_function_reference_is_current():
    assert text(ROOT / "docs" / "functions.md") == reference.markdown(), (
        "soffit functions > docs/functions.md"
    )


def test_links_lead_somewhere_and_every_page_is_linked():
    targets = {
        (page.parent / link).resolve()
        for page in PAGES
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", text(page))
    }
    assert [target for target in targets if not target.exists()] == []
    assert [page for page in PAGES[1:] if page.resolve() not in targets] == []
