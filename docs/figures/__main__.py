"""Draws the figures of the docs: `python docs/figures [FOLDER]`. The folder is docs/images by default."""

import io
import sys
from pathlib import Path

import deck
import shell
import signs
import slab
import stm
import trough
from PIL import Image

from soffit_workbooks.registry import ANALYSES


def save(image: Image.Image, path: Path) -> None:
    """Saves with a palette, which makes the file less than half the size."""
    image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(path)


def main(folder: Path) -> None:
    for entry in ANALYSES:
        if sketch := entry.load().sketch:
            save(Image.open(io.BytesIO(sketch().png)), folder / f"{entry.key}-inputs.png")
    for module in (signs, deck, stm, slab, trough, shell):
        for draw in module.FIGURES:
            canvas = draw().canvas
            canvas.draw()
            image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
            save(image, folder / f"{draw.__name__.replace('_', '-')}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "images")
