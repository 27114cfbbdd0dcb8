"""A user's names in drawings, whatever fonts the PC has."""

import io

import pytest
from matplotlib import font_manager
from PIL import Image

from soffit_workbooks import fonts
from soffit_workbooks.drawing import new_figure, picture

# Matplotlib warns of each character that it draws as a box.
pytestmark = pytest.mark.filterwarnings("error:Glyph")


@pytest.fixture(autouse=True)
def fresh_search():
    fonts._family_with.cache_clear()
    yield
    fonts._family_with.cache_clear()


def drawn(name):
    figure = new_figure(200)
    axes = figure.add_subplot()
    axes.plot([0], label=name)
    labels = [axes.set_title(name, loc="left"), axes.text(0, 0, name), *axes.legend().get_texts()]
    return figure, labels, picture(figure, "")


def test_names_that_our_own_font_has_start_no_search(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", lambda: pytest.fail("the PC's fonts were searched"))
    name = "Ø10 Колонна Στύλος عمود"
    figure, labels, _ = drawn(name)
    assert ({label.get_text() for label in labels}, figure.texts) == ({name}, [])


def test_another_font_gives_the_letters_that_ours_lacks(monkeypatch):
    # This font comes with matplotlib, and has the hiragana "no".
    monkeypatch.setattr(fonts, "_installed", lambda: [("STIXGeneral", font_manager.findfont("STIXGeneral"))])
    figure, labels, _ = drawn("A\u306e1")
    assert {(label.get_text(), label.get_fontfamily()[-1]) for label in labels} == {
        ("A\u306e1", "STIXGeneral")
    }
    assert not figure.texts


def test_with_no_font_names_stay_apart_and_the_drawing_says_why(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    figure, labels, shown = drawn("节点1")
    assert {label.get_text() for label in labels} == {"\u27e88282 70B9\u27e91"}
    assert "no font" in figure.texts[0].get_text()
    sizes = [Image.open(io.BytesIO(each.png)).size for each in (shown, drawn("A1")[2])]
    assert sizes[0] == pytest.approx(sizes[1], abs=1)


def test_the_fonts_of_this_pc_draw_no_box():
    _, labels, _ = drawn("节点 ノード 기둥")
    assert labels[0].get_text().startswith(("节点", "\u27e88282"))
