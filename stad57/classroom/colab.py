"""Copies of notebooks for Google Colab, which opens each one alone, on a machine that lacks the package."""

import base64
import mimetypes
import re
import zlib
from collections.abc import Mapping
from copy import deepcopy
from urllib.parse import unquote, urlsplit

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ..study.notebook_file import checksum
from .wheel import wheel_name

LACKING = ("fsrs>=6,<7", "latex2mathml>=3.77,<4", "python-calamine>=0.3,<1")  # all else is in Colab already
LARGEST_PACKED = 1_000_000  # bytes of data files in one notebook, once compressed
# `notebook_file.COLAB_SET_UP` knows this cell by its shape. Being a function, it lends an answer no names.
SET_UP = """\
# @title Run this cell first, in each new Colab session
# @markdown It installs the course's package. Where the text says *Kernel*, use Colab's *Runtime* menu.
# @markdown Keep your work with *File → Save a copy in Drive*. To hand it in, *File → Download → Download .ipynb*.
def set_up_colab():
    import importlib.util
    import subprocess
    import sys

    if not importlib.util.find_spec("stad57"):
        wanted = {wanted!r}
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", *wanted]
        done = subprocess.run(pip, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError("The package was not installed. Try again, or show your instructor:\\n" + done.stderr)
        importlib.invalidate_caches()
{unpack}    print("Ready.")


set_up_colab()"""
UNPACK = """
    import base64
    import pathlib
    import zlib

    for name, packed in {files!r}.items():
        path = pathlib.Path(name)
        if not path.exists() and packed:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(zlib.decompress(base64.b64decode(packed)))
        elif not path.exists():
            print("This notebook needs", name, "too. Upload it in the Files pane, on the left.")
"""
LINK = re.compile(r"""(!?)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\((?:<(.+?)>|([^\s()]+))(?: +["'].*?["'])?\)""")
ANCHOR = re.compile(r"""(?s)<a\b[^>]*?href=["'](.+?)["'][^>]*>(.*?)</a>""")
OTHER_PICTURE = re.compile(r"""(?m)(\bsrc=["']?|^\[[^\]]+\]: *)((?<=["'])[^"']+|[^\s"'>]+)""")


def as_address(typed: str) -> str:
    """What pip is to install. A repository's address gets the `git+` that pip needs."""
    address = typed.strip()
    try:
        parts = urlsplit(address)
    except ValueError:
        parts = None
    if parts is None or not address or address.startswith("-") or not address.isprintable():
        raise ValueError(f"{typed!r} is not an address. Give the URL that the wheel will have, or a git address.")
    if parts.path.endswith(".whl") and re.split(r"[/\\]", parts.path)[-1] != wheel_name():
        raise ValueError(f"pip reads a wheel's name, so the address must end in /{wheel_name()}")
    if parts.scheme not in ("http", "https"):
        return address
    if re.search(r"\.git(@.+)?$", parts.path):
        return f"git+{address}"
    if not parts.path.endswith((".whl", ".zip", ".tar.gz")):
        raise ValueError(
            f"{address} looks like a web page, which pip cannot install. Give a direct link that ends in the wheel's "
            "name, or put git+ before a repository's address."
        )
    return address


def colab_copy(notebook: NotebookNode, address: str, files: Mapping[str, bytes]) -> NotebookNode:
    """The notebook with a first cell that installs the package and unpacks the data `files`."""
    copy = deepcopy(notebook)
    for cell in copy.cells:
        cell.source = standalone(cell, files)
        cell.pop("attachments", None)
        if "checksum" in cell.metadata.get("nbgrader", {}):
            cell.metadata.nbgrader.checksum = checksum(cell)
    packed = packed_files(notebook, files)
    source = SET_UP.format(wanted=[address, *LACKING], unpack=UNPACK.format(files=packed) if packed else "")
    first = new_code_cell(source, id="set-up-colab", metadata={"cellView": "form"})
    if copy.nbformat_minor < 5:  # which has no IDs
        del first["id"]
    copy.cells.insert(0, first)
    return copy


def packed_files(notebook: NotebookNode, files: Mapping[str, bytes]) -> dict[str, str]:
    """Each file as text, smallest first, or as "" if there is no room. Pictures that only the text shows are there."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    wanted = {name: zlib.compress(data) for name, data in files.items() if name in code or not _picture_type(name)}
    packed, size = {}, 0
    for name, data in sorted(wanted.items(), key=lambda pair: len(pair[1])):
        size += len(data)
        packed[name] = base64.b64encode(data).decode() if size <= LARGEST_PACKED else ""
    return packed


def standalone(cell: NotebookNode, files: Mapping[str, bytes]) -> str:
    """A cell's text with its pictures inside it. A link to another file, which Colab cannot follow, becomes words."""
    if cell.cell_type != "markdown":
        return cell.source
    attached = {
        f"attachment:{unquote(name)}": f"data:{kind};base64,{''.join(content.split())}"
        for name, forms in cell.get("attachments", {}).items()
        for kind, content in forms.items()
    }

    def picture(target: str) -> str:
        if (name := _file_name(target)) in files and (kind := _picture_type(name)):
            return f"data:{kind};base64,{base64.b64encode(files[name]).decode()}"
        return attached.get(name, "")

    def is_local(target: str) -> bool:
        name = _file_name(target)
        return name in files or ":" not in name and name.endswith((".ipynb", ".md"))

    def mend(link: re.Match[str]) -> str:
        target = link[3] or link[4]
        if link[1]:
            return f"![{link[2]}]({data})" if (data := picture(target)) else link[0]
        words = LINK.sub(mend, link[2])
        return words if is_local(target) else link[0].replace(link[2], words, 1)

    text = ANCHOR.sub(lambda link: link[2] if is_local(link[1]) else link[0], LINK.sub(mend, cell.source))
    return OTHER_PICTURE.sub(lambda found: found[1] + (picture(found[2]) or found[2]), text)


def _file_name(target: str) -> str:
    return unquote(target.partition("#")[0]).removeprefix("./")


def _picture_type(name: str) -> str:
    kind = mimetypes.guess_type(name)[0] or ""
    return kind if kind.startswith("image/") else ""
