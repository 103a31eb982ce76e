"""Writing where other programs hold files, as they do on Windows."""

import sys
from pathlib import Path

import pytest

from stad57.core import files


def lock(monkeypatch, tries):
    """Refuse this many attempts to replace a file."""
    refusals, replace = [PermissionError(13, "Access is denied")] * tries, Path.replace

    def held(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(files.time, "sleep", lambda seconds: None)


def test_a_brief_lock_is_waited_out_and_a_lasting_one_loses_nothing(tmp_path, monkeypatch):
    lock(monkeypatch, 3)
    assert files.write(path := tmp_path / "marks.csv", "old")
    lock(monkeypatch, 100)
    with pytest.raises(PermissionError, match="marks.csv is locked.*close it"):
        files.write(path, "new")
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


def test_a_zip_has_the_same_bytes_on_every_system(tmp_path, monkeypatch):
    for platform in ("linux", "win32"):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            files.write_zip(tmp_path / platform, {"a/b.txt": b"text"})
    assert (tmp_path / "linux").read_bytes() == (tmp_path / "win32").read_bytes()
