"""On PYTHONPATH, this gives every Python process the habits of Windows that can be imitated elsewhere.

Text is cp1252 with CRLF unless told otherwise, there is no fork, the package cannot import Unix's modules, and the
file named in the variable LOCKED is held as Excel would hold it. Imported under another name, it does nothing.
"""

import builtins
import io
import locale
import os
import sys

UNIX_MODULES = {"fcntl", "grp", "pty", "pwd", "resource", "termios"}
real_open, real_import = open, __import__


def refuse_locked(*paths):
    if os.environ.get("LOCKED") in [os.path.basename(path) for path in paths if not isinstance(path, int)]:
        raise PermissionError(13, "Access is denied")


def windows_open(file, mode="r", buffering=-1, encoding=None, errors=None, newline=None, *rest, **named):
    if writing := bool(set(mode) & set("wax+")):
        refuse_locked(file)
    if "b" not in mode:
        encoding = "cp1252" if encoding in (None, "locale") and not sys.flags.utf8_mode else encoding
        newline = "\r\n" if writing and newline is None else newline
    return real_open(file, mode, buffering, encoding, errors, newline, *rest, **named)


def windows_import(name, globals=None, locals=None, fromlist=(), level=0):
    if name in UNIX_MODULES and str((globals or {}).get("__package__")).startswith("stad57"):
        raise ModuleNotFoundError(f"No module named {name!r}")  # libraries know where they are, and may have them
    return real_import(name, globals, locals, fromlist, level)


def minding_locks(action):
    return lambda *paths, **named: refuse_locked(*paths) or action(*paths, **named)


if __name__ == "sitecustomize":
    builtins.open = io.open = windows_open
    builtins.__import__ = windows_import
    os.replace, os.rename, os.unlink = map(minding_locks, (os.replace, os.rename, os.unlink))
    vars(os).pop("fork", None)
    if not sys.flags.utf8_mode:
        locale.getencoding = locale.getpreferredencoding = lambda *_: "cp1252"
        sys.stdout.reconfigure(encoding="cp1252")
        sys.stderr.reconfigure(encoding="cp1252")
