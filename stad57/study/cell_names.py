"""Which names a cell binds and reads, found without running it."""

import re
import symtable
import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

MAGIC = re.compile(r"^([ \t]*)[%!][A-Za-z%].*", re.MULTILINE)
_quiet = threading.Lock()  # the warning filters belong to all threads


@dataclass(frozen=True)
class Names:
    """A cell's global names."""

    assigned: frozenset[str]
    imported: frozenset[str] = frozenset()
    read: frozenset[str] = frozenset()

    @property
    def bound(self) -> frozenset[str]:
        return self.assigned | self.imported


@lru_cache(maxsize=256)
def names_in(source: str) -> Names:
    """The global names of a cell. If it is not valid Python, only the functions that it seems to define.

    >>> names = names_in("def f(x): return np.sum(x)")
    >>> set(names.assigned), set(names.read)
    ({'f'}, {'np'})
    """
    try:
        with _quiet, warnings.catch_warnings(action="ignore"):
            table = symtable.symtable(MAGIC.sub(r"\1pass", source), "<cell>", "exec")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return Names(frozenset(re.findall(r"^def +(\w+)", source, re.MULTILINE)))
    return Names(
        frozenset(symbol.get_name() for symbol in table.get_symbols() if symbol.is_assigned()),
        frozenset(symbol.get_name() for symbol in table.get_symbols() if symbol.is_imported()),
        frozenset(_globals_read(table)),
    )


def checked_in(source: str) -> set[str]:
    """The names that a cell passes to `check`."""
    return set(re.findall(r"^\s*check\(\s*[\"']?(\w+)", source, re.MULTILINE))


def _globals_read(table: symtable.SymbolTable) -> Iterator[str]:
    yield from (symbol.get_name() for symbol in table.get_symbols() if symbol.is_referenced() and symbol.is_global())
    for child in table.get_children():
        yield from _globals_read(child)
