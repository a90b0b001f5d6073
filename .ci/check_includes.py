"""Compiles every source and header on its own, syntax only, since the unity build hides a missing #include.

usage: check_includes.py BUILD_FOLDER [FILE]...

Most of the time would go on reading Eigen and Qt, so they are precompiled. A file is given only such precompiled
headers as it includes anyway, and so they hide nothing. What goes unseen is a name that comes by way of another
header which the file does include, and a template that nothing instantiates.
"""

import functools
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOP_FOLDERS = [ROOT / name for name in ("app", "core", "ui", "tests")]
EIGEN = ("Eigen/Core", "Eigen/SparseCore", "limits", "stdexcept", "string")
PROBLEM = (*EIGEN, "functional", "memory", "variant", "vector")
SOLVER = (*PROBLEM, "chrono", "map", "optional", "stop_token")
FILES = (*SOLVER, "filesystem")
PICTURES = (*FILES, "QString", "QColor", "QImage", "QMap", "QPolygonF")
# A file takes the first of these that it includes in full.
PRECOMPILED = [
    (*FILES, "QTest", "QTemporaryDir", "random", "QWidget", "QTableView", "QComboBox", "QToolButton", "thread"),
    (*FILES, "QTest", "random"),
    (*FILES, "QWidget", "QTableView", "QComboBox", "QToolButton", "condition_variable", "mutex", "thread"),
    (*FILES, "QObject", "QTimer", "QImage", "condition_variable", "mutex", "thread"),
    PICTURES,
    (*FILES, "QString"),
    (*FILES, "fmt/format.h"),
    FILES,
    SOLVER,
    PROBLEM,
    EIGEN,
]
INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)


class Build:
    """What CMake compiles, and how. All targets' flags are merged, so that one precompiled header serves them all."""

    def __init__(self, folder: Path) -> None:
        self.sources: set[Path] = set()
        self.definitions: dict[str, str] = {}
        self.own_folders: set[Path] = set()
        self.system_folders: set[str] = set()
        for entry in json.loads((folder / "compile_commands.json").read_text(encoding="utf-8")):
            self.read_flags(shlex.split(entry["command"]))
            unit = Path(entry["file"])
            self.sources.update(map(Path, names_included_by(unit)) if unit.parent.name == "Unity" else [unit])

    def read_flags(self, words: list[str]) -> None:
        for before, word in zip(words, words[1:]):
            if word.startswith("-D"):
                self.definitions[word.partition("=")[0]] = word
            elif before == "-isystem":
                self.system_folders.add(word)
            elif word.startswith("-I"):
                self.own_folders.add(Path(word[2:]))

    def files(self) -> list[Path]:
        """The sources that are written by hand, and the headers that are not compiled first by one of them."""
        found = {file for top in TOP_FOLDERS for file in top.rglob("*")}
        sources = found & {source.resolve() for source in self.sources}
        leading = {header for source in sources for name in names_included_by(source)[:1] for header in our_files(name)}
        return sorted(sources | {file for file in found - leading if file.suffix == ".h"})

    def compiler(self) -> list[str]:
        # Warnings are left to the build and to clang-tidy.
        return ["clang++", "-std=c++20", "-fPIC", "-w", *self.definitions.values(),
                *(f"-I{folder}" for folder in sorted(self.own_folders)),
                *(f"-isystem{folder}" for folder in sorted(self.system_folders))]


@functools.cache
def names_included_by(file: Path) -> list[str]:
    return INCLUDE.findall(file.read_text(encoding="utf-8"))


def our_files(name: str) -> set[Path]:
    """The file that an #include names, if it is one of ours."""
    return {folder / name for folder in (*TOP_FOLDERS, ROOT / "core/include") if (folder / name).is_file()}


def outside_headers(file: Path) -> set[str]:
    """The headers of other libraries that a file names, itself or through our own headers."""
    outside = set()
    seen = {file}
    waiting = [file]
    while waiting:
        for name in names_included_by(waiting.pop()):
            ours = our_files(name)
            if not ours:
                outside.add(name)
            waiting.extend(ours - seen)
            seen.update(ours)
    return outside


def precompiled_for(file: Path) -> tuple[str, ...]:
    return next(filter(outside_headers(file).issuperset, PRECOMPILED), ())


def precompile(compiler: list[str], headers: tuple[str, ...], folder: Path) -> list[str]:
    """Returns the flags that use the result."""
    if not headers:
        return []
    source = folder / f"{PRECOMPILED.index(headers)}.h"
    source.write_text("".join(f"#include <{header}>\n" for header in headers), encoding="utf-8")
    result = f"{source}.pch"
    subprocess.run([*compiler, "-fpch-instantiate-templates", "-xc++-header", source, "-o", result], check=True)
    return ["-include-pch", result]


def compiles(compiler: list[str], file: Path) -> bool:
    result = subprocess.run([*compiler, "-fsyntax-only", "-ferror-limit=5", "-xc++", file],
                            stderr=subprocess.PIPE, text=True, check=False)
    if result.returncode != 0:
        print(f"{file} does not compile on its own:\n{result.stderr}", file=sys.stderr)
    return result.returncode == 0


def main() -> int:
    if len(sys.argv) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    build = Build(Path(sys.argv[1]))
    compiler = build.compiler()
    files = [Path(name).resolve() for name in sys.argv[2:]] or build.files()
    headers_for = {file: precompiled_for(file) for file in files}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        flags = {headers: pool.submit(precompile, compiler, headers, Path(folder))
                 for headers in set(headers_for.values())}
        results = list(pool.map(lambda file: compiles(compiler + flags[headers_for[file]].result(), file), files))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
