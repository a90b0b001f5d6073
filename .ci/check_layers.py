"""Fails if a folder includes from one that stands above it, so that no two folders can come to need each other."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# From the bottom up. A folder may include from itself and from those before it.
LAYERS = [
    "core/include",
    "core/support", "core/linalg", "core/subproblem", "core/problem", "core/geometry",
    "core/language", "core/modelling", "core/methods", "core/io",
    "core/examples", "core/study", "core/document",
    "ui/support", "ui/model", "ui/run", "ui/plots", "ui/panels", "ui/views", "ui/window",
    "app/common", "app/commands", "app/cli", "app/window",
]
WITHOUT_QT = ("core/", "app/common", "app/commands", "app/cli")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
QT_HEADER = re.compile(r"Q[A-Zt]|q\w+\.h$")


def layer_of(file: Path) -> str:
    return "/".join(file.relative_to(ROOT).parts[:2])


def project_file(name: str, including: Path) -> Path | None:
    """The file that an #include names, or None if it is not one of ours."""
    for folder in (including.parent, ROOT / "core/include", ROOT / "core", ROOT / "ui", ROOT / "app"):
        if (folder / name).is_file():
            return (folder / name).resolve()
    return None


def faults_of(file: Path) -> Iterator[str]:
    layer = layer_of(file)
    if layer not in LAYERS:
        yield f"{file.relative_to(ROOT)}: give {layer} its place among the LAYERS of .ci/check_layers.py"
        return
    allowed = LAYERS[:LAYERS.index(layer) + 1]
    for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), start=1):
        include = INCLUDE.match(line)
        if include is None:
            continue
        name = include[1]
        place = f"{file.relative_to(ROOT)}:{number}"
        included = project_file(name, file)
        if included is not None and layer_of(included) not in allowed:
            yield f"{place}: {layer} includes {name}, but {layer_of(included)} is not below it"
        if included is None and layer.startswith(WITHOUT_QT) and QT_HEADER.match(name):
            yield f"{place}: {layer} includes {name}, but must build without Qt"


def main() -> int:
    files = [file for top in ("core", "ui", "app") for file in (ROOT / top).rglob("*") if file.suffix in (".h", ".cpp")]
    faults = [fault for file in sorted(files) for fault in faults_of(file)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
