"""Progress of long loops: reported to whoever listens, and free otherwise."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Display = Callable[[Iterable[Any], str, int], Iterable[Any]]
"""Takes the items, a label and their number, and yields the same items."""

_display: ContextVar[Display | None] = ContextVar("display", default=None)


def progress(items: Iterable[T], label: str, total: int) -> Iterable[T]:
    display = _display.get()
    return display(items, label, total) if display else items


@contextmanager
def showing(display: Display | None) -> Iterator[None]:
    token = _display.set(display)
    try:
        yield
    finally:
        _display.reset(token)


def terminal_bar(items: Iterable[T], label: str, total: int) -> Iterable[T]:
    from tqdm import tqdm

    return tqdm(items, desc=label, total=total, delay=1, leave=False)
