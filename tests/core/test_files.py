import ntpath
import os
from functools import partial
from pathlib import Path

from wsnlab.core.files import relative_path


def test_a_path_is_given_from_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert relative_path(tmp_path / "studies" / ".." / "code" / "mine.py") == "code/mine.py"


def test_a_path_on_another_drive_stays_absolute(monkeypatch):
    monkeypatch.setattr(os.path, "relpath", partial(ntpath.relpath, start="C:/project"))
    path = Path("Y:/data/field.csv")
    assert relative_path(path) == path.absolute().as_posix()
