"""The scripts in docs/figures draw every figure, and the pages and their images match."""

import re
import subprocess
import sys
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
SCREENSHOTS = {"calcs.png", "libreoffice.png"}


def test_the_scripts_draw_exactly_the_figures_that_are_committed(tmp_path):
    subprocess.run(
        [sys.executable, "-W", "error::UserWarning", ROOT / "docs" / "figures", tmp_path], check=True
    )
    drawn = {path.name for path in tmp_path.iterdir()}
    assert drawn == {path.name for path in IMAGES.iterdir()} - SCREENSHOTS, "python docs/figures"
    for name in drawn:
        # Pixels vary with the version of matplotlib, so only the sizes are compared.
        with Image.open(tmp_path / name) as new, Image.open(IMAGES / name) as committed:
            assert new.size == committed.size, f"{name} is out of date: python docs/figures"


def test_every_image_is_on_a_page_and_has_alt_text():
    shown = [
        (alt, (page.parent / link).resolve())
        for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md"))
        for alt, link in re.findall(r"!\[([^\]]*)\]\((?!https?:)([^)]+)\)", page.read_text(encoding="utf-8"))
    ]
    assert {image for _, image in shown} == {path.resolve() for path in IMAGES.iterdir()}
    assert [image.name for alt, image in shown if not alt.strip()] == []
