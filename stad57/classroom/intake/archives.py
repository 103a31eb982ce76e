"""List a zip or a folder without unpacking it, and refuse one that is too large."""

import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from ...core.files import files_in, is_clutter

MOST_MEMBERS = 10_000
LARGEST_TOTAL = 2_000_000_000
LARGEST_FILE = 50_000_000


@dataclass(frozen=True)
class Member:
    """A file in a download. Its path is only ever read as a label: nothing is unpacked to it."""

    parts: tuple[str, ...]
    size: int
    open: Callable[[], IO[bytes]]

    def read(self) -> bytes:
        if self.size > LARGEST_FILE:
            raise ValueError(f"is {self.size / 1e6:.0f} MB, over the limit of {LARGEST_FILE / 1e6:.0f} MB")
        try:
            with self.open() as file:
                return file.read(LARGEST_FILE)
        except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, OSError) as error:
            raise ValueError("is damaged or locked in the download") from error

    @property
    def escapes(self) -> bool:
        return ".." in self.parts or self.parts[0] == "" or bool(re.fullmatch("[A-Za-z]:", self.parts[0]))


@contextmanager
def listing(source: Path) -> Iterator[list[Member]]:
    """The files in a folder or a zip, or a notebook by itself."""
    if source.is_dir():
        yield folder_members(source)
    elif source.suffix == ".ipynb":
        yield [_on_disk(source, source.parent)]
    else:
        with open(source, "rb") as file:
            yield zip_members(file, source.name, LARGEST_TOTAL)


def folder_members(folder: Path) -> list[Member]:
    return [_on_disk(path, folder) for path in files_in(folder)]


def zip_members(file: IO[bytes], name: str, largest: int) -> list[Member]:
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise ValueError(f"{name} is not a zip file, or is cut off. Download it again.") from None
    entries = archive.infolist()
    if len(entries) > MOST_MEMBERS:
        raise ValueError(f"{name} holds more than {MOST_MEMBERS:,} files. Split it, and grade each part.")
    if sum(entry.file_size for entry in entries) > largest:
        raise ValueError(f"{name} would unpack to more than {largest / 1e6:,.0f} MB. Split it, and grade each part.")
    members = [Member(_parts(entry), entry.file_size, partial(archive.open, entry)) for entry in entries]
    return [
        member for member in members if member.parts and member.parts[-1] and not any(map(is_clutter, member.parts))
    ]


def _on_disk(path: Path, folder: Path) -> Member:
    return Member(path.relative_to(folder).parts, path.stat().st_size, lambda: path.open("rb"))


def _parts(entry: zipfile.ZipInfo) -> tuple[str, ...]:
    name = entry.filename
    if not entry.flag_bits & 0x800:  # many programs write UTF-8 without saying so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return tuple(part for part in re.split(r"[/\\]+", name) if part != ".")
