"""Where on this PC a workbook that is on screen belongs, which decides where its results go."""

import datetime
import re
from pathlib import Path
from urllib.parse import unquote

from soffit_addin.buttons.job import Request
from soffit_addin.buttons.synced import synced_file


def home_of(request: Request) -> tuple[Path, str]:
    """The workbook's local path. Where it has none: a stand-in, and the reason to tell the user."""
    location = request.location
    if "://" in location:
        if synced := synced_file(location):
            return synced, ""
        name = Path(unquote(location.partition("?")[0]).rpartition("/")[2]).stem
        reason = "This workbook is online, and Soffit found no synced folder that is certain to be its own"
    elif Path(location).is_absolute():
        return Path(location), ""
    else:
        name, reason = location, "This workbook has not been saved yet"
    folder = Path(request.folder)
    if not (folder.is_absolute() and folder.is_dir()):
        folder = Path.home()
    # Titles such as Book1 recur, and one day's result must not replace another's.
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name) + f" {datetime.datetime.now():%Y-%m-%d %H%M%S}"
    return folder / f"{stem}{Path(request.copy).suffix}", reason
