"""Builds programs for a Pi's CPU, and counts their instructions exactly under qemu-user."""

import atexit
import collections
import functools
import os
import re
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from harness import BUILD, ROOT
from scenes import BenchError

Tallies = NDArray[np.uint64]  # see count/plugin.c

PLUGIN = BUILD / "tests/bench/libcount.so"

# Code that stands for hardware. The library calls that it makes are left out with it.
NOT_COUNTED = "daemon/sim/|simulated|modelled_pi"


@dataclass(frozen=True)
class Cpu:
    name: str
    arch: str  # as scripts/test-arm calls it
    triplet: str
    qemu: tuple[str, ...]


# Debian's own libraries need ARMv7, so one without NEON stands in for ARMv6.
ARMV6 = Cpu("ARMv6", "armhf", "arm-linux-gnueabihf", ("qemu-arm", "-cpu", "cortex-a7,neon=off"))
ARM64 = Cpu("arm64", "arm64", "aarch64-linux-gnu", ("qemu-aarch64", "-cpu", "cortex-a53"))
CPUS = (ARMV6, ARM64)


def output_of(*command: str | Path, folder: Path = ROOT) -> str:
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if result.returncode != 0:
        raise BenchError(f"{command[0]} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def wait_until_idle(pid: int) -> None:
    """Asking a program would change what it does, so this watches its threads."""
    before = None
    while True:
        tasks = list(Path(f"/proc/{pid}/task").iterdir())
        states = {(task / "stat").read_text().rpartition(") ")[2][0] for task in tasks}
        now = [(task / "schedstat").read_text() for task in tasks]
        if now == before and states <= {"S", "Z"}:
            return
        before = now
        time.sleep(0.003)


def tree_of(commit: str) -> Path:
    """A copy of a commit's sources, under build/."""
    name = output_of("git", "rev-parse", "--short", f"{commit}^{{commit}}").strip()
    tree = ROOT / "build/commits" / name
    if not (tree / "meson.build").exists():
        tree.mkdir(parents=True, exist_ok=True)
        output_of("git", "archive", "--output", tree / "sources.tar", name)
        output_of("tar", "xf", "sources.tar", folder=tree)
    return tree


def build(tree: Path, cpu: Cpu, target: str) -> Path:
    """Gives the build folder."""
    folder = tree / "build" / cpu.arch
    if not (folder / "build.ninja").exists():
        print(f"Building in {folder}", file=sys.stderr)
        output_of(tree / "scripts/test-arm", "--build-only", cpu.arch)
    output_of("ninja", target, folder=folder)
    return folder


@dataclass(frozen=True, eq=False)
class Program:
    cpu: Cpu
    path: Path
    libraries: str  # a search path
    start: int  # of the program's own functions
    sections: list[tuple[slice, str]]  # the tallies of each, and its object file

    @property
    def size(self) -> int:
        return max(part.stop for part, _ in self.sections)

    def only(self, tallies: Tallies, files: str) -> Tallies:
        """files is a regular expression."""
        chosen = np.zeros_like(tallies)
        for part, file in self.sections:
            if re.search(files, file):
                chosen[part] = tallies[part]
        return chosen

    def command(self, tally_file: Path, *environment: str) -> list[str | Path]:
        """Makes the file into which the command counts. Each of environment is NAME=VALUE."""
        tally_file.write_bytes(bytes(16 * self.size))
        end = self.start + 4 * self.size
        return [*self.cpu.qemu, "-L", f"/usr/{self.cpu.triplet}",
                "-E", ",".join([f"LD_LIBRARY_PATH={self.libraries}", *environment]),
                "-plugin", f"{PLUGIN},tallies={tally_file},from={self.start},to={end}", self.path]

    def read(self, tally_file: Path) -> Tallies:
        tallies = np.fromfile(tally_file, np.uint64).reshape(-1, 2)
        return tallies - self.only(tallies, NOT_COUNTED)

    def profile(self, tallies: Tallies) -> list[tuple[str, int]]:
        """Instructions by function, the most first."""
        symbols = re.findall(r"^(\w+) [tT] (\S+)", output_of("nm", "-n", self.path), re.MULTILINE)
        symbols = [symbol for symbol in symbols if not symbol[1].startswith("$")]
        starts = [int(address, 16) for address, _ in symbols]
        totals: collections.Counter[str] = collections.Counter()
        for place, in_library in np.argwhere(tallies):
            name = symbols[np.searchsorted(starts, self.start + 4 * place, "right") - 1][1]
            totals[f"libraries, from {name}" if in_library else name] += int(
                tallies[place, in_library])
        return totals.most_common()


@functools.cache
def link(tree: Path, cpu: Cpu, target: str, addition: Path | None = None) -> Program:
    """
    Links a program once more, for the linker's map of it. addition is a C file of functions that
    wrap the program's own, as wrap.h describes.
    """
    folder = build(tree, cpu, target)
    # Beside the original, where it finds the board files, and apart from another run's copy.
    path = folder / f"{target}-counted-{os.getpid()}"
    atexit.register(path.unlink, missing_ok=True)
    command = output_of("ninja", "-t", "commands", "-s", target, folder=folder)
    compiler, *words = shlex.split(command)
    words[words.index("-o") + 1] = str(path)
    if addition:
        added = Path(f"{path}-{addition.stem}.o")
        atexit.register(added.unlink, missing_ok=True)
        output_of(compiler, "-O2", "-D_GNU_SOURCE", f"-I{tree}/daemon", f"-I{tree}/common",
                  "-c", addition, "-o", added, folder=folder)
        wrapped = re.findall(r"T __wrap_(\w+)", output_of("nm", added, folder=folder))
        words = [added, *(f"-Wl,--wrap={name}" for name in wrapped), *words]
    layout = output_of(compiler, *words, "-Wl,--print-map", folder=folder)

    # The compiler's own objects, such as its routines for division, count as libraries.
    sections = [(int(start, 16), int(size, 16), file) for start, size, file in re.findall(
        r"^ \.text\S*\s+0x(\w+) +0x(\w+) ([^\s(]+\.o)$", layout.partition("memory map")[2],
        re.MULTILINE) if not file.startswith("/usr/")]
    first = min(start for start, _, _ in sections)
    sysroot = tree / f"build/sysroot-{cpu.arch}"
    libraries = f"{sysroot}/usr/lib/{cpu.triplet}:{sysroot}/lib/{cpu.triplet}:{folder}/lib"
    return Program(cpu, path, libraries, first,
                   [(slice((start - first) // 4, (start + size - first) // 4), file)
                    for start, size, file in sections])
