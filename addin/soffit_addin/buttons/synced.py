"""The file on this PC that a OneDrive or SharePoint URL stands for. Nothing is fetched.

xlwings has such a lookup, but it settles for any synced file of the same name, which may be another project's.
"""

import os
import re
import sys
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

_REGISTRY_KEY = r"Software\SyncEngines\Providers\OneDrive"
_PERSONAL_HOST = "d.docs.live.net"
_VARIABLES = ("OneDrive", "OneDriveConsumer", "OneDriveCommercial")


def synced_file(url: str) -> Path | None:
    """The one file whose site, folders and name are all the URL's."""
    mounts = registered_mounts()
    found = set()
    # Excel escapes some URLs and not others, and a file's name may itself hold a per cent sign.
    for spelling in (url.partition("?")[0], unquote(url.partition("?")[0])):
        parts = _parts(spelling)
        folders = map(_synced_folder, mounts) if mounts else _default_folders(parts)
        for remote, local in sorted(folders, key=lambda folder: -len(folder[0])):
            if remote and parts[: len(remote)] == remote and (path := _below(local, parts[len(remote) :])):
                found.add(path)
                break
    return found.pop() if len(found) == 1 else None


def registered_mounts() -> list[dict[str, str]]:
    """OneDrive's record of each folder that it syncs, with the values' names in lower case."""
    mounts: list[dict[str, str]] = []
    if sys.platform == "win32":
        import winreg

        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _REGISTRY_KEY) as root:
            for index in range(winreg.QueryInfoKey(root)[0]):
                with suppress(OSError), winreg.OpenKey(root, winreg.EnumKey(root, index)) as key:
                    values = (winreg.EnumValue(key, at) for at in range(winreg.QueryInfoKey(key)[1]))
                    mounts.append({name.lower(): str(value or "") for name, value, _ in values})
    return mounts


def local_folders() -> list[str]:
    named = [mount.get("mountpoint") for mount in registered_mounts()] or map(os.environ.get, _VARIABLES)
    return sorted({folder for folder in named if folder and Path(folder).is_dir()})


def _synced_folder(mount: Mapping[str, str]) -> tuple[list[str], Path]:
    """The parts of a folder's URL, or none where the record leaves them in doubt, and its path."""
    local = Path(mount.get("mountpoint", ""))
    if remote := _parts(unquote(mount.get("fullremotepath", ""))):
        return remote, local
    # This names the library alone, even where only a folder somewhere inside it is synced.
    library = _parts(unquote(mount.get("urlnamespace", "")))
    if library == [_PERSONAL_HOST]:
        library = _parts(f"https://{_PERSONAL_HOST}/{mount['cid']}") if mount.get("cid") else []
    return (library if library and _is_whole_library(local, library[-1]) else []), local


def _is_whole_library(local: Path, library: str) -> bool:
    """OneDrive calls a library's folder "Site - Documents", and a subfolder's "Site - Subfolder"."""
    if any(local == Path(os.environ[name]) for name in _VARIABLES if os.environ.get(name)):
        return True
    first, *rest = _folded(local.name).split(" - ")
    if first == "onedrive":
        return True
    # The URL has "Shared Documents" or "Freigegebene Dokumente" for a library titled by the noun alone.
    titles = {library, library.rpartition(" ")[2] if re.search("do[ck]ument", library) else library}
    return bool(rest) and rest[-1] in titles | ({"documents"} if re.search("do[ck]ument", library) else set())


def _default_folders(parts: list[str]) -> Iterator[tuple[list[str], Path]]:
    """Where OneDrive puts such a URL by default, for a PC on which it keeps no record."""
    host, kind, site, library = [*parts, "", "", "", ""][:4]
    if host == _PERSONAL_HOST:
        yield parts[:2], Path(os.environ.get("OneDriveConsumer", ""))  # noqa: SIM112
    own = Path(os.environ.get("OneDriveCommercial", ""))  # noqa: SIM112
    tenant = re.fullmatch(r"(.+?)(-my)?\.sharepoint\.\w+", host)
    firm = own.name.partition(" - ")[2]
    if not tenant or (firm and not re.sub(r"\W", "", _folded(firm)).startswith(tenant[1].replace("-", ""))):
        return
    if tenant[2] and (kind, library) == ("personal", "documents"):
        yield parts[:4], own
    elif firm and kind in ("sites", "teams"):
        title = library.removeprefix("shared ")
        for folder in _named(own.parent / firm, f"{site} - {title}"):
            yield parts[:4], folder


def _parts(url: str) -> list[str]:
    """The host, then each folder. The registry may hold "https:/" with one slash."""
    scheme, *parts = re.split(r"[/\\]+", _folded(url).rstrip("/\\"))
    if scheme not in ("http:", "https:"):
        return []
    if parts[1:] and parts[0] == _PERSONAL_HOST:
        parts[1] = parts[1].lstrip("0")  # An account's id is written with or without its leading zeros.
    return parts


def _below(folder: Path, names: list[str]) -> Path | None:
    paths = [folder] if folder.is_absolute() else []
    for name in names:
        paths = [entry for path in paths for entry in _named(path, name)]
    return paths[0] if len(paths) == 1 and paths[0].is_file() else None


def _named(folder: Path, name: str) -> list[Path]:
    try:
        return [entry for entry in folder.iterdir() if _folded(entry.name) == name]
    except OSError:
        return []


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).lower()
