"""Writes every file that is derived from the tools' declarations: ``make generate``."""

import sys
from pathlib import Path

from apms_tools.framework.param_xml import ctd_xml

from . import all_tools


def generated_files() -> dict[str, bytes]:
    """Content by path from the repository's root."""
    return {f"tools/ctd/{tool.name}.ctd": ctd_xml(tool) for tool in all_tools()}


def main(root: Path) -> None:
    for name, content in generated_files().items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
