"""Writes every file that is derived from the tools' declarations: ``make generate``."""

import sys
from collections.abc import Collection
from pathlib import Path

from apms_tools.framework.param_xml import ctd_xml

from .. import all_tools
from . import conda, cwl, galaxy, knime, reference

_ALL_GENERATED = (
    *("docs/tools/*", "tools/ctd/*", "tools/cwl/*", "tools/galaxy/*.xml", "tools/galaxy/*.gxwf*"),
    *("knime_workflows/*.knwf", "knime_workflows/extension/**/*", "knime_workflows/plugin/**/*"),
)
"""Whatever matches is ours to remove."""


def generated_files() -> dict[str, bytes]:
    """Content by path from the repository's root."""
    ctds = {f"tools/ctd/{tool.name}.ctd": ctd_xml(tool) for tool in all_tools()}
    others = (host.generated_files() for host in (conda, cwl, galaxy, knime, reference))
    return ctds | {name: content for files in others for name, content in files.items()}


def orphans(root: Path, generated: Collection[str]) -> list[Path]:
    """Files that were generated once, as for a tool that has since been renamed."""
    found = (path for pattern in _ALL_GENERATED for path in root.glob(pattern) if path.is_file())
    strange = (path for path in found if path.relative_to(root).as_posix() not in generated)
    return sorted(path for path in strange if path.suffix != ".pyc")


def main(root: Path) -> None:
    files = generated_files()
    for path in orphans(root, files):
        path.unlink()
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
