"""URLs are only text here. The registry is a list, and the synced folders are temporary."""

import shutil
import sys
from collections import defaultdict
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from soffit.errors import InputError
from soffit_addin.buttons import synced, work
from soffit_addin.buttons.job import Request
from soffit_workbooks import jobs
from soffit_workbooks.slab.importing.files import named_files
from support import toy

SITES = "https://firm.sharepoint.com/sites"
A, C = (f"{SITES}/{site}/Shared Documents" for site in ("ProjectA", "ProjectC"))
MINE = "https://firm-my.sharepoint.com/personal/me_firm_com/Documents"
LIBRARY, OWN = "Firm/ProjectA - Documents", "OneDrive - Firm"
MOUNTS = {
    LIBRARY: {"urlnamespace": f"{A}/"},
    "Firm/Harbour - Dokumente": {"urlnamespace": f"{SITES}/4711/Freigegebene%20Dokumente/"},
    "Firm/ProjectC - Piers": {"urlnamespace": f"{C}/", "fullremotepath": f"{C}/East/Piers"},
    f"{OWN}/Deck": {"urlnamespace": f"{C}/", "fullremotepath": f"{C}/Deck".replace("//", "/")},
    "Firm/ProjectC - Walls": {"urlnamespace": f"{C}/"},
    OWN: {"urlnamespace": f"{MINE}/"},
    "OneDrive": {"urlnamespace": "https://d.docs.live.net", "cid": "123abcd"},
}
FILES = ("East/a.xlsx", "West/a.xlsx", "Brö #1/50%25.xlsx", "x y.xlsx", "x%20y.xlsx")


@pytest.fixture
def pc(tmp_path, monkeypatch):
    for name in (*(f"{folder}/a.xlsx" for folder in MOUNTS), *(f"{LIBRARY}/{file}" for file in FILES)):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    mounts = [{"mountpoint": str(tmp_path / folder), **values} for folder, values in MOUNTS.items()]
    monkeypatch.setattr(synced, "registered_mounts", lambda: mounts)
    monkeypatch.setenv("OneDriveCommercial", str(tmp_path / OWN))
    monkeypatch.setenv("OneDriveConsumer", str(tmp_path / "OneDrive"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return tmp_path


EITHER_WAY = [
    (f"{A}/a.xlsx", f"{LIBRARY}/a.xlsx"),
    (f"{A}/West/a.xlsx?web=1", f"{LIBRARY}/West/a.xlsx"),
    (f"{A}/East/a.xlsx".upper(), f"{LIBRARY}/East/a.xlsx"),
    (f"{A}/Brö #1/50%25.xlsx", f"{LIBRARY}/Brö #1/50%25.xlsx"),
    (f"{SITES}/ProjectA/Shared%20Documents/Br%C3%B6%20%231/50%2525.xlsx", f"{LIBRARY}/Brö #1/50%25.xlsx"),
    (f"{MINE}/a.xlsx", f"{OWN}/a.xlsx"),
    ("https://d.docs.live.net/0123ABCD/a.xlsx", "OneDrive/a.xlsx"),
    (f"{A}/x%20y.xlsx", None),
    (f"{A}/North/a.xlsx", None),
    (f"{A}/East/../a.xlsx", None),
    (f"{A} 2/a.xlsx", None),
    (f"{SITES}/ProjectA/Archive/a.xlsx", None),
    (f"{SITES}/ProjectA2/Shared Documents/a.xlsx", None),
    (f"{SITES}/ProjectB/Shared Documents/a.xlsx", None),
    (f"{A}/a.xlsx".replace("firm", "client"), None),
    (f"{MINE}/a.xlsx".replace("firm", "client"), None),
    (f"{C}/a.xlsx", None),
    (f"{C}/West/Piers/a.xlsx", None),
    (f"{C}/Walls/a.xlsx", None),
]
BY_THE_REGISTRY = [
    (f"{SITES}/4711/Freigegebene Dokumente/a.xlsx", "Firm/Harbour - Dokumente/a.xlsx"),
    (f"{C}/East/Piers/a.xlsx", "Firm/ProjectC - Piers/a.xlsx"),
    (f"{C}/Deck/a.xlsx", f"{OWN}/Deck/a.xlsx"),
    (f"{MINE}/a.xlsx".replace("/me_", "/you_"), None),
    ("https://d.docs.live.net/99999999/a.xlsx", None),
]


@pytest.mark.parametrize(("url", "file"), EITHER_WAY + BY_THE_REGISTRY)
def test_the_site_and_the_folders_must_match(pc, url, file):
    assert synced.synced_file(url) == (file and pc / file)


@pytest.mark.parametrize(("url", "file"), EITHER_WAY)
def test_so_must_the_default_folders_where_the_registry_has_none(pc, monkeypatch, url, file):
    monkeypatch.setattr(synced, "registered_mounts", list)
    assert synced.synced_file(url) == (file and pc / file)


def test_two_folders_of_one_library_are_both_read_from_the_registry(monkeypatch):
    keys = [[("MountPoint", folder, 1), ("UrlNamespace", A, 1)] for folder in ("one", "two")]
    winreg = SimpleNamespace(
        HKEY_CURRENT_USER=None,
        OpenKey=lambda parent, name: nullcontext(keys if parent is None else keys[int(name)]),
        QueryInfoKey=lambda key: (len(key), len(key), 0),
        EnumKey=lambda key, index: str(index),
        EnumValue=lambda key, index: key[index],
    )
    monkeypatch.setitem(sys.modules, "winreg", winreg)
    monkeypatch.setattr(synced, "sys", SimpleNamespace(platform="win32"))
    assert synced.registered_mounts() == [{"mountpoint": name, "urlnamespace": A} for name in ("one", "two")]


@pytest.mark.parametrize("command", ["run", "share"])
def test_another_project_s_folder_is_left_alone(pc, monkeypatch, command):
    toy.register(monkeypatch)
    copy = jobs.new_template("toy", pc / "copy.xlsx")
    shutil.copy(copy, pc / LIBRARY / "a.xlsx")
    own = Path(work.perform(Request(command, str(copy), f"{A}/a.xlsx", str(pc))).path)
    written = own.stat().st_mtime_ns
    other = work.perform(Request(command, str(copy), f"{A}/a.xlsx".replace("ProjectA", "ProjectB"), str(pc)))
    assert (own.parent, own.stat().st_mtime_ns, Path(other.path).parent) == (pc / LIBRARY, written, pc)
    assert "no synced folder" in other.message


@pytest.mark.parametrize(
    ("command", "function"), [("run", "jobs.run_file"), ("verify", "verify.verify_file")]
)
def test_an_export_in_the_default_folder_is_not_taken_for_the_workbook_s_own(
    pc, monkeypatch, command, function
):
    def read_export(path, original, **options):
        try:
            named_files(defaultdict(str, {"import_file": "export.txt"}), original.parent)
        except InputError as error:
            raise jobs.RunError(str(error)) from None

    (pc / "export.txt").write_text("another job")
    monkeypatch.setattr(f"soffit_workbooks.{function}", read_export)
    reply = work.perform(Request(command, "copy.xlsx", f"{SITES}/ProjectB/Shared Documents/a.xlsx", str(pc)))
    assert "there is no file at export.txt" in reply.message
    assert "needs its full path" in reply.message
