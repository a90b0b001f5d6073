"""Compiles every source and header on its own, syntax only, since the unity build hides a missing #include.

usage: check_includes.py BUILD_FOLDER [FILE]...

Most of the time would go on reading the same headers again and again, so they are precompiled, in a tree: each layer
adds to the layer below it. A file is given only a layer whose headers it includes anyway, and so they hide
nothing. What goes unseen is a name that comes by way of another header which the file does include, and a template
that nothing instantiates.
"""

import functools
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOP_FOLDERS = [ROOT / name for name in ("app", "core", "ui", "tests")]
INCLUDE = re.compile(r'^#include ["<]([^">]+)[">]', re.MULTILINE)
# Rough costs, which shape the tree and cannot change a verdict. Our headers instantiate templates; the others mostly
# declare them.
SECONDS_PER_BYTE = 0.6e-6
SECONDS_PER_OWN_BYTE = 15e-6
# To precompile a header takes this many times as long as to read it, and then some seconds more.
READINGS_PER_LAYER = 1.7
SECONDS_PER_LAYER = 0.4
# clang 14 crashes on loading a longer chain of precompiled headers.
DEEPEST_LAYER = 5

# A file, and all that it includes, directly or not.
Closure = frozenset[Path]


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
        """The headers, and the sources that are written by hand."""
        found = {file for top in TOP_FOLDERS for file in top.rglob("*")}
        sources = found & {source.resolve() for source in self.sources}
        return sorted(sources | {file for file in found if file.suffix == ".h"})

    def compiler(self) -> list[str]:
        # Warnings are left to the build and to clang-tidy.
        return [shutil.which("clang++") or "clang++", "-std=c++20", "-fPIC", "-w", *self.definitions.values(),
                *(f"-I{folder}" for folder in sorted(self.own_folders)),
                *(f"-isystem{folder}" for folder in sorted(self.system_folders))]


@functools.cache
def names_included_by(file: Path) -> list[str]:
    return INCLUDE.findall(file.read_text(encoding="utf-8"))


@functools.cache
def real_path(name: str) -> Path:
    return Path(name).resolve()


@functools.cache
def seconds_to_read(file: Path) -> float:
    is_ours = any(file.is_relative_to(top) for top in TOP_FOLDERS)
    return file.stat().st_size * (SECONDS_PER_OWN_BYTE if is_ours else SECONDS_PER_BYTE)


def scan_outside_headers(names: list[str], compiler: list[str], folder: Path) -> dict[str, Closure]:
    """What the preprocessor reads for each. One that it cannot find is left out."""
    scanner = subprocess.check_output([compiler[0], "-print-prog-name=clang-scan-deps"], text=True).strip()
    resources = subprocess.check_output([compiler[0], "-print-resource-dir"], text=True).strip()
    commands = []
    for number, name in enumerate(names):
        source = folder / f"{number}.cpp"
        source.write_text(f"#include <{name}>\n", encoding="utf-8")
        commands.append({"directory": str(folder), "file": str(source),
                         "arguments": [*compiler, "-resource-dir", resources, "-c", str(source), "-o", str(number)]})
    (folder / "commands.json").write_text(json.dumps(commands), encoding="utf-8")
    rules = subprocess.run([scanner, f"-compilation-database={folder / 'commands.json'}"],
                           capture_output=True, text=True, check=False)
    closures = {}
    for rule in rules.stdout.replace("\\\n", " ").splitlines():
        target, _, *read = (word.replace("\\ ", " ") for word in re.split(r"(?<!\\) +", rule.strip()))
        # <QWidget> only stands for qwidget.h, which <QLabel> includes by that name.
        closures[names[int(target.rstrip(":"))]] = frozenset(
            real_path(file) for file in read if not re.search(r"/Qt\w+/Q\w+$", file))
    return closures


@functools.cache
def our_files(name: str) -> set[Path]:
    """The file that an #include names, if it is one of ours."""
    return {folder / name for folder in (*TOP_FOLDERS, ROOT / "core/include") if (folder / name).is_file()}


def names_reached_from(file: Path) -> set[str]:
    """What a file names, itself or through our own headers. What moc writes comes last, and so helps with nothing."""
    names: set[str] = set()
    waiting = [file]
    while waiting:
        for name in set(names_included_by(waiting.pop())) - names:
            names.add(name)
            waiting.extend(our_files(name))
    return {name for name in names if not name.endswith(".moc")}


@dataclass(frozen=True, eq=False)
class Layer:
    """A precompiled header."""

    names: tuple[str, ...]
    below: "Layer | None"
    depth: int


def layer_above(layer: Layer | None, name: str) -> Layer:
    if layer is None:
        return Layer((name,), None, 1)
    if layer.depth == DEEPEST_LAYER:
        return Layer((*layer.names, name), layer.below, layer.depth)
    return Layer((name,), layer, layer.depth + 1)


class Planner:
    """Chooses the layers for some files."""

    def __init__(self, files: list[Path], compiler: list[str], folder: Path) -> None:
        names = sorted({name for file in files for name in names_reached_from(file)})
        self.outside = scan_outside_headers([name for name in names if not our_files(name)], compiler, folder)
        self.of_name = {**self.outside, **{name: self.closure(file) for name in names for file in our_files(name)}}
        of_file = {file: self.closure(file) for file in files}
        self.users = {name: {file for file in files if closure <= of_file[file]}
                      for name, closure in sorted(self.of_name.items())}

    def closure(self, file: Path) -> Closure:
        return frozenset({file}).union(*(self.outside.get(name, our_files(name)) for name in names_reached_from(file)))

    def plan(self, files: set[Path], layer: Layer | None, held: Closure) -> Iterator[tuple[Path, Layer | None]]:
        """Gives each file `layer`, which holds `held`, or one above it. The header that saves most is taken first."""
        seconds = {name: sum(map(seconds_to_read, self.of_name[name] - held))
                   for name, users in self.users.items() if len(users & files) > 1}
        waiting = set(files)
        repeated = 0.0
        if layer is not None and layer.depth == DEEPEST_LAYER:
            repeated = SECONDS_PER_LAYER * len(layer.names)

        def saving(name: str) -> float:
            return (len(self.users[name] & waiting) - READINGS_PER_LAYER) * seconds[name] - SECONDS_PER_LAYER - repeated

        while seconds and saving(best := max(seconds, key=saving)) > 0:
            served = self.users[best] & waiting
            waiting -= served
            yield from self.plan(served, layer_above(layer, best), held | self.of_name[best])
        for file in sorted(waiting):
            yield file, layer


def without_repeats(layers: dict[Path, Layer | None]) -> dict[Path, Layer | None]:
    """A header needs no turn of its own if a source on the same layer begins with it."""
    repeats = {header for file, layer in layers.items() if file.suffix == ".cpp"
               for name in names_included_by(file)[:1] for header in our_files(name)
               if header in layers and layers[header] is layer}
    return {file: layer for file, layer in layers.items() if file not in repeats}


class Checker:
    """Its pool takes the tasks in order, so a layer has always been begun before anything waits for it."""

    def __init__(self, compiler: list[str], folder: Path, pool: ThreadPoolExecutor) -> None:
        self.compiler = compiler
        self.folder = folder
        self.pool = pool
        self.flags: dict[Layer | None, Future[list[str]]] = {None: pool.submit(list)}

    def begin(self, layer: Layer | None) -> None:
        if layer is not None and layer not in self.flags:
            self.begin(layer.below)
            self.flags[layer] = self.pool.submit(self.precompile, layer, self.folder / f"{len(self.flags)}.pch")

    def precompile(self, layer: Layer, result: Path) -> list[str]:
        """Returns the flags that use it. A header with a fault is left to the files that include it."""
        below = self.flags[layer.below].result()
        source = result.with_suffix(".h")
        source.write_text("".join(f"#include <{name}>\n" for name in layer.names), encoding="utf-8")
        made = subprocess.run([*self.compiler, *below, "-fpch-instantiate-templates", "-xc++-header", source,
                               "-o", result], capture_output=True, check=False)
        return ["-include-pch", str(result)] if made.returncode == 0 else below

    def compiles(self, file: Path, layer: Layer | None) -> bool:
        # By way of an #include, since the layer may hold a header already.
        result = subprocess.run([*self.compiler, *self.flags[layer].result(), "-fsyntax-only", "-ferror-limit=5",
                                 "-xc++", "-"], input=f'#include "{file}"\n',
                                stderr=subprocess.PIPE, text=True, check=False)
        if result.returncode != 0 and layer is not None:
            # Only the file alone can be found at fault.
            return self.compiles(file, None)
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
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        layers = without_repeats(dict(Planner(files, compiler, Path(folder)).plan(set(files), None, frozenset())))
        checker = Checker(compiler, Path(folder), pool)
        for layer in layers.values():
            checker.begin(layer)
        results = list(pool.map(checker.compiles, layers.keys(), layers.values()))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
