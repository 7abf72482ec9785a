"""Counts the passes of the simulated scan that are torn, with panel.sync = off and auto."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

import scenes
from pipeline import PROGRAMS, Settings, registers
from scenes import BenchError, Scene
from tables import Cell, print_table

WORKLOADS = ("clock", "wire", "gears", "video", "chart", "log")  # those that fit an ILI9341
ROTATIONS = (0, 90, 180, 270)
VIDEO_INTERVAL_US = 33333

# For turning, comparing, planning and converting a full frame on a Pi 4: an assumption.
PI4_CPU_US = 600

TE: Settings = ("bus.te=26",)
OFF: Settings = ("panel.sync=off",)
REGISTERS: Settings = registers("pi4")
FAST_SPI: Settings = ("sim.bus=spi", "bus.speed_hz=62.5MHz", "sim.call_times=typical")
BUSES = {"Pi 4 registers": REGISTERS, "SPI at 62.5 MHz": FAST_SPI}


@dataclass(frozen=True)
class Outcome:
    """What bench-scan saw."""

    source: str
    refresh_hz: float
    torn: int  # passes
    shown: int  # frames that a pass showed whole
    untimed: int
    passed_ns: int
    wait_ns: int
    longest_wait_ns: int
    bytes: int
    violations: int

    @property
    def frames_a_second(self) -> float:
        """The run ends with the last write, before its pass, which must not flatter the rate."""
        return min(1e9 * self.shown / self.passed_ns, self.refresh_hz)

    @property
    def longest_wait_periods(self) -> float:
        return self.longest_wait_ns * self.refresh_hz / 1e9


def watch(scene: Scene, rotation: int, settings: Settings,
          interval_us: int = VIDEO_INTERVAL_US) -> Outcome:
    """A scene of the other shape is transposed to fit. Fails unless the glass ends exact."""
    frames = scene.frames
    if (scene.width > scene.height) != (rotation % 180 != 0):
        frames = frames.transpose(0, 2, 1)
    result = subprocess.run(
        [PROGRAMS / "bench-scan", str(interval_us), str(PI4_CPU_US), f"panel.rotation={rotation}",
         *settings], input=frames.tobytes(), capture_output=True)
    line, _, glass = result.stdout.partition(b"\n")
    if result.returncode != 0 or json.loads(line)["violations"]:
        raise BenchError(f"{scene.name}: {result.stderr.decode(errors='replace').strip()}")
    if glass != np.rot90(frames[-1], -rotation // 90).tobytes():
        raise BenchError(f"{scene.name}: the glass is wrong with {' '.join(settings)}")
    return Outcome(**json.loads(line))


def in_every_rotation(scene: Scene, settings: Settings,
                      interval_us: int = VIDEO_INTERVAL_US) -> list[Outcome]:
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda turn: watch(scene, turn, settings, interval_us), ROTATIONS))


def full_frames(count: int) -> Scene:
    return Scene("full frames", np.random.RandomState(1).randint(0, 1 << 16, (count + 1, 320, 240),
                                                                 dtype="<u2"))


def workload_row(name: str, bus: str) -> dict[str, Cell]:
    scene = scenes.workload(name)
    off, by_45h, by_te = (in_every_rotation(scene, BUSES[bus] + more) for more in (OFF, (), TE))
    updates = len(ROTATIONS) * len(scene.changes)
    return {
        "Scene": name, "Bus": bus, "Updates": updates,
        "Torn passes: off": sum(run.torn for run in off),
        "45h": sum(run.torn for run in by_45h),
        "TE": sum(run.torn for run in by_te),
        "Mean wait ms": f"{sum(run.wait_ns for run in by_45h) / updates / 1e6:.1f}",
        "Longest, periods": f"{max(run.longest_wait_periods for run in by_45h + by_te):.2f}",
        "Bytes / off": f"{sum(run.bytes for run in by_45h) / sum(run.bytes for run in off):.2f}",
    }


def rate_row(bus: str, source: Settings) -> dict[str, Cell]:
    runs = in_every_rotation(full_frames(30), BUSES[bus] + source, interval_us=0)
    return {"Bus": bus, "By": runs[0].source, "Refresh Hz": f"{runs[0].refresh_hz:.1f}",
            "Torn passes": sum(run.torn for run in runs),
            "Whole frames/s": f"{min(run.frames_a_second for run in runs):.1f}"}


def print_tables() -> None:
    print_table("An ILI9341 at 30 frames a second, in four rotations; modelled",
                (workload_row(name, bus) for bus in BUSES for name in WORKLOADS))
    print_table("Full frames one after another, in the worst rotation; modelled",
                (rate_row(bus, source) for bus in BUSES for source in ((), TE)))
