"""The extension file that 0.1.0 wrote to users' disks calls this."""

from typing import Any


def register(suite: Any) -> Any:
    return suite.register("0.1.0")
