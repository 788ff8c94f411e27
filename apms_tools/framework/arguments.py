"""The settled values of one call."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from apms_tools.framework.parameters import Parameter


class Arguments(Mapping[str, Any]):
    """Values by parameter name. Files are ``Path``s; what was not given and has no default is ``None``.

    An output's path is a staging place with the same ending, moved into place when the tool succeeds.
    ``destinations`` has the paths that the user named, for messages.
    """

    def __init__(self, values: Mapping[str, Any], destinations: Mapping[str, Any] | None = None) -> None:
        self._values = dict(values)
        self.destinations = dict(destinations or {})

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def pick(self, parameters: Iterable[Parameter]) -> dict[str, Any]:
        """These parameters' values, as keyword arguments for the library."""
        return {each.name: self[each.name] for each in parameters}

    def section(self, section: str) -> "Arguments":
        """The same call, with ``section:name`` answering to ``name``."""
        prefix = f"{section}:"
        inner = {name.removeprefix(prefix): value for name, value in self.items() if name.startswith(prefix)}
        return Arguments(self._values | inner, self.destinations)
