"""
Counts the instructions of the real tftd, built for ARM, from a client's present to the last byte on
the bus. From those and the bus's time it models each Pi's updates a second.
"""

import functools
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

import numpy as np

import counter
import peers
import wire
from counter import ARM64, ARMV6, CPUS, Cpu, Program, Tallies
from harness import ROOT, Daemon
from pipeline import Settings, panel_settings, rotation
from scenes import BenchError, Scene
from tables import Cell, print_table

UPDATES = 20  # of each scene, at most
PAUSE_NS = 1_000_000_000 // 30  # from the end of one update to the next frame
BUFSIZ = 65536  # spidev's, as ili-cli setup leaves it
CLOCKS_MHZ = (32, 62.5)
ILI9488_MHZ_MAX = 50  # the fastest clock that a Pi can make and that chip can follow
RATE_COUNTED_MAX = 60
PROFILE_ROWS = 25


@dataclass(frozen=True)
class Pi:
    """The times are assumptions, not measurements."""

    name: str
    cpu: Cpu
    instruction_ns: float
    message_us: float  # of an SPI message, apart from its bits; a change of DC takes a tenth


ZERO = Pi("Zero", ARMV6, instruction_ns=2.5, message_us=75)
ZERO_2 = Pi("Zero 2", ARM64, instruction_ns=1.4, message_us=37.5)
PI_4 = Pi("Pi 4", ARM64, instruction_ns=0.55, message_us=15)
PIS = (ZERO, ZERO_2, PI_4)


@dataclass(frozen=True)
class Update:
    """The mean update of a scene."""

    pi: Pi
    program: Program
    tallies: Tallies  # of all the updates
    count: int
    bus_us: float
    wait_us: float  # for the panel's scan
    bytes: float
    messages: float

    @property
    def instructions(self) -> float:
        return int(self.tallies.sum()) / self.count

    @property
    def us(self) -> float:
        """spidev returns only when a message has gone, so the CPU and the bus take turns."""
        return self.bus_us + self.instructions * self.pi.instruction_ns / 1000


class CountedDaemon(Daemon):
    def __init__(self, folder: Path, program: Program, pi: Pi, settings: Settings) -> None:
        super().__init__(folder, dict(setting.split("=", 1) for setting in settings),
                         {"BENCH_MESSAGE_NS": f"{1000 * pi.message_us:.0f}",
                          "BENCH_BUFSIZ": str(BUFSIZ)})
        self.counted = program

    def command_line(self) -> list[str | Path]:
        return [*self.counted.command(self.folder / "tallies"), *super().command_line()[1:]]

    def tallies(self) -> Tallies:
        counter.wait_until_idle(self.process.pid)
        return self.counted.read(self.folder / "tallies")

    def pass_time(self, ns: int) -> int:
        counter.wait_until_idle(self.process.pid)
        return int(self.sim.command(f"pass {ns}"))


def show_scene(daemon: CountedDaemon, scene: Scene, pi: Pi) -> Update:
    """The client presents whole frames, and leaves it to tftd to find what has changed."""
    first, *frames = scene.frames[:UPDATES + 1]
    with wire.Connection(daemon).hello() as client:
        client.show(first)
        before = client.report(wire.STATS)
        start_ns, start_tallies = daemon.pass_time(0), daemon.tallies()
        for frame in frames:
            daemon.pass_time(PAUSE_NS)
            client.canvas[:] = frame
            client.present(wire.EVERYTHING)
        tallies = daemon.tallies() - start_tallies
        busy_us = ((daemon.pass_time(0) - start_ns) / len(frames) - PAUSE_NS) / 1000
        after = client.report(wire.STATS)
    if not np.array_equal(np.rot90(daemon.sim.glass(), rotation(scene) // 90), frames[-1]):
        raise BenchError(f"{scene.name}: the glass differs from the last frame")
    wait_us, sent, messages = ((after[name] - before[name]) / len(frames)
                               for name in ("sync_wait_us", "bytes", "messages"))
    return Update(pi, daemon.counted, tallies, len(frames), bus_us=busy_us - wait_us,
                  wait_us=wait_us, bytes=sent, messages=messages)


def is_ili9488(scene: Scene) -> bool:
    return "panel.controller=ili9488" in panel_settings(scene)


def usable_mhz(scene: Scene, mhz: float) -> float:
    return min(mhz, ILI9488_MHZ_MAX) if is_ili9488(scene) else mhz


@functools.cache
def measure(scene: Scene, pi: Pi, mhz: float, settings: Settings = (), tree: Path = ROOT) -> Update:
    """On SPI, with every other setting as shipped."""
    program = counter.link(tree, pi.cpu, "daemon/tftd",
                           Path(__file__).parent / "count/modelled_pi.c")
    with tempfile.TemporaryDirectory(prefix="tftd-") as folder:
        daemon = CountedDaemon(Path(folder), program, pi, (
            *panel_settings(scene), "sim.bus=spi",
            f"bus.speed_hz={usable_mhz(scene, mhz) * 1e6:.0f}", *settings))
        try:
            return show_scene(daemon.start(), scene, pi)
        finally:
            daemon.stop()


def kernel_us(scene: Scene, pi: Pi, mhz: float) -> float:
    """
    The best case of the kernel's DRM driver: the program names one box round all its changes, and
    the only work is to swap that box's bytes.
    """
    changes = scene.changes[:UPDATES]
    pixel_size = 3 if is_ili9488(scene) else 2
    sent = mean(peers.box_bytes(change, pixel_size) for change in changes)
    messages = peers.MIPI_DBI_MESSAGES * changes.any((1, 2)).mean()
    return (8 * sent / usable_mhz(scene, mhz) + 1.1 * pi.message_us * messages
            + peers.SWAP_INSTRUCTIONS * sent / pixel_size * pi.instruction_ns / 1000)


def typical(cpu: Cpu) -> Pi:
    return ZERO if cpu == ARMV6 else PI_4


def print_counts(scenes: Sequence[Scene], settings: Settings, tree: Path) -> None:
    rows: list[dict[str, Cell]] = []
    shares: dict[Cpu, list[float]] = {cpu: [] for cpu in CPUS}
    for scene in scenes:
        rows.append({"Scene": scene.name})
        for cpu in CPUS:
            update = measure(scene, typical(cpu), CLOCKS_MHZ[-1], settings, tree)
            released = None if settings else peers.RELEASED_INSTRUCTIONS[cpu.name].get(scene.name)
            shares[cpu] += [update.instructions / 1000 / released] if released else []
            rows[-1] |= {cpu.name: update.instructions / 1000,
                         f"{cpu.name} / 0.2.0": f"{shares[cpu][-1]:.2f}" if released else None,
                         f"{update.pi.name}: bytes": update.bytes,
                         f"{update.pi.name}: messages": update.messages}
    rows.append(dict.fromkeys(rows[0]) | {"Scene": "Mean"})
    for cpu in CPUS:
        rows[-1][cpu.name] = mean(row[cpu.name] for row in rows[:-1])
        rows[-1][f"{cpu.name} / 0.2.0"] = f"{mean(shares[cpu]):.2f}" if shares[cpu] else None
    print_table("Thousands of tftd's instructions an update, on SPI at 62.5 MHz", rows)


def print_profiles(scenes: Sequence[Scene], settings: Settings, tree: Path) -> None:
    for cpu in CPUS:
        updates = [measure(scene, typical(cpu), CLOCKS_MHZ[-1], settings, tree) for scene in scenes]
        tallies = sum(update.tallies / update.count for update in updates) / len(updates)
        print_table(f"Where the instructions of the mean update go, on {cpu.name}",
                    ({"Function": name, "Instructions": count,
                      "Share": f"{count / tallies.sum():.1%}"}
                     for name, count in updates[0].program.profile(tallies)[:PROFILE_ROWS]))


def rate_cell(scene: Scene, update: Update, mhz: float) -> str | None:
    """None for a scene in which nothing changes."""
    if not update.bytes:
        return None
    ours, theirs = 1e6 / update.us, 1e6 / kernel_us(scene, update.pi, mhz)
    mostly_still = scene.changes[:UPDATES].mean() < 0.5
    missed = (min(ours, RATE_COUNTED_MAX) < 0.97 * min(theirs, RATE_COUNTED_MAX)
              or (mostly_still and ours <= theirs))
    return f"{ours:.1f} / {theirs:.1f}{' !' if missed else ''}"


def print_rates(scenes: Sequence[Scene], settings: Settings, tree: Path) -> None:
    for mhz in CLOCKS_MHZ:
        print_table(
            f"Updates a second on SPI at {mhz:g} MHz, modelled, without waits for the scan: "
            "tftd / the kernel's best case; ! marks a missed target",
            ({"Scene": scene.name, "Changed": f"{scene.changes[:UPDATES].mean():.0%}",
              **{pi.name: rate_cell(scene, measure(scene, pi, mhz, settings, tree), mhz)
                 for pi in PIS}} for scene in scenes))
