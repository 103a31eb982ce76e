"""Rules for the source that only another system would otherwise enforce."""

import ast
import re

import pytest

from stad57.core.files import files_in
from tests.course import ROOT

ENCODING_AT = {"open": 3, ".open": 2, ".read_text": 0, ".write_text": 1, ".TextIOWrapper": 1, "TextIOWrapper": 1}
UNIX_ONLY = re.compile(
    r"\b(import|from) (fcntl|grp|pty|pwd|resource|termios)\b|\bsignal\.(SIG(ALRM|HUP|KILL|QUIT|USR)|alarm|setitimer)"
    r"|\bos\.(fork|gete?[ug]id|killpg|setsid|uname|getloadavg|WNOHANG)\b|\bpreexec_fn=|strftime\(.*%-"
)


@pytest.fixture(scope="module")
def sources():
    paths = [ROOT / "start.py", ROOT / "nbgrader_config.py", *ROOT.glob("stad57/**/*.py")]
    return {path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in paths}


def uses_the_locale(call):
    """Whether a call reads or writes text in whatever encoding the machine prefers."""
    name = f".{call.func.attr}" if isinstance(call.func, ast.Attribute) else getattr(call.func, "id", "")
    named = {keyword.arg: keyword.value for keyword in call.keywords}
    if "encoding" in named or len(call.args) > ENCODING_AT.get(name, len(call.args)):
        return False
    mode = named.get("mode") or next(iter(call.args[name == "open" :]), ast.Constant("r"))
    in_text = isinstance(mode, ast.Constant) and bool(re.fullmatch("[rwaxt+]+", str(mode.value)))
    if name.endswith("TemporaryFile"):
        return in_text and bool(call.args or "mode" in named)
    if name in ("open", ".open"):
        return in_text and ast.unparse(call.func) != "self.open"
    return name in ENCODING_AT or any(getattr(named.get(k), "value", 0) is True for k in ("text", "universal_newlines"))


def lines_using_the_locale(source):
    return [node.lineno for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and uses_the_locale(node)]


def test_the_rule_on_encodings_tells_right_from_wrong():
    wrong = "open(p); open(p, 'w'); p.open(); p.open(mode='a'); p.read_text(); p.write_text(s); run(c, text=True)"
    right = "open(p, 'rb'); p.open('ab'); p.read_text('utf-8'); open(p, encoding=e); Image.open(f); f(text='a')"
    assert len(lines_using_the_locale(f"{wrong}; NamedTemporaryFile('w')")) == 8
    assert lines_using_the_locale(f"{right}; TemporaryFile()") == []


def test_text_is_never_opened_without_an_encoding(sources):
    assert [f"{name}:{line}" for name, source in sources.items() for line in lines_using_the_locale(source)] == []


def test_only_the_forking_worker_uses_what_windows_lacks(sources):
    assert [name for name, source in sources.items() if UNIX_ONLY.search(source)] == ["stad57/study/runner/worker.py"]


def test_the_stubs_are_ascii():
    """lazy-loader reads them in the locale's encoding."""
    assert {path.read_bytes().isascii() for path in ROOT.glob("stad57/**/*.pyi")} == {True}


def test_every_file_can_be_checked_out_on_any_disk():
    folders = ("stad57", "lectures", "exercises", "solutions", "docs", "tests")
    files = [path.relative_to(ROOT) for folder in folders for path in files_in(ROOT / folder)]
    names = {path.as_posix() for file in files for path in (file, *file.parents[:-1])}
    assert len({name.casefold() for name in names}) == len(names)
    reserved = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
    assert [n for n in names if re.search(r'[<>:"\\|?*]|[. ]$', n) or reserved.fullmatch(n.split("/")[-1])] == []
    assert max(map(len, names)) < 160  # of Windows' 260, start.py lets the course's own folder take 90
