"""The figures that tftd is held to. Those that are counts are also asserted by a test."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import geometric_mean, mean

import numpy as np

import peers
import speed
import video
from model import PI_4
from pipeline import (BOARDS, ILI9325, LIBGPIOD, SPIDEV, UNPACED, Run, play, registers,
                      resident_bytes)
from scenes import DRAWN, FRAMES, Scene, balloon, drawn, under_clock, workload

Scenes = dict[str, Scene]

BUSES = (LIBGPIOD, registers("pi4"), SPIDEV)
WORKLOADS = list(peers.FBCP_BYTES)
FOOTAGE = {path.stem: path for path in video.FOOTAGE}
SCENE_NAMES = [*WORKLOADS, *DRAWN, *FOOTAGE]


@dataclass(frozen=True)
class Target:
    measure: str
    value: float
    most: float | None = None
    least: float | None = None
    decimals: int = 0

    @property
    def met(self) -> bool:
        return ((self.most is None or self.value <= self.most)
                and (self.least is None or self.value >= self.least))

    @property
    def wanted(self) -> str:
        if self.least is None:
            return f"at most {self.most:g}"
        return f"at least {self.least:g}" if self.most is None else f"{self.least} to {self.most}"


@functools.cache
def named_scene(name: str) -> Scene:
    if name in FOOTAGE:
        return video.excerpt(FOOTAGE[name], (320, 240), FRAMES)
    return drawn(name) if name in DRAWN else workload(name)


def all_scenes() -> Scenes:
    return {name: named_scene(name) for name in (*WORKLOADS, *DRAWN)}


def against_peer(what: str, ratios: dict[str, float], most: float) -> Iterator[Target]:
    yield Target(f"{what}: geometric mean of {', '.join(ratios)}",
                 geometric_mean(ratios.values()), most, decimals=3)
    yield Target(f"{what}: the worst of those", max(ratios.values()), 1, decimals=3)


def bytes_sent(scenes: Scenes) -> Iterator[Target]:
    what = "8080 bytes / fbcp-ili9341's"
    ratios = {name: worst_bytes(scenes[name]) / theirs for name, theirs in peers.FBCP_BYTES.items()}
    log, chart = ratios.pop("log"), ratios.pop("chart")
    yield from against_peer(what, ratios, 0.93)
    yield Target(f"{what}: log", log, 0.07, decimals=3)
    yield Target(f"{what}: chart", chart, 0.02, decimals=3)


def worst_bytes(scene: Scene, *settings: str) -> float:
    """The planner weighs the bus's speed, so this takes the worse of libgpiod and registers."""
    return max(play(scene, bus + settings).mean("bytes") for bus in BUSES[:2])


def index_registers(scenes: Scenes) -> Iterator[Target]:
    gears = scenes["gears"]
    yield Target("ILI9325's bytes / ILI9341's: gears",
                 worst_bytes(gears, *ILI9325) / worst_bytes(gears), 1.35, decimals=3)
    yield Target("ILI9325's bytes / fbcp-ili9341's: log",
                 worst_bytes(scenes["log"], *ILI9325) / peers.FBCP_BYTES["log"], 0.15, decimals=3)


def overlay(scenes: Scenes) -> Iterator[Target]:
    """In each corner and in the middle, and against what fbcp-ili9341 sends for the log alone."""
    worst = max(worst_bytes(under_clock(scenes["log"], left, top))
                for left, top in [(0, 0), (180, 0), (176, 6), (90, 150), (0, 300), (180, 300)])
    yield Target("8080 bytes / fbcp-ili9341's: log under a 60x20 clock, at the worst place",
                 worst / peers.FBCP_BYTES["log"], 0.15, decimals=3)


def video_gains(what: str, link: video.Link, clips: list[Scene]) -> Iterator[Target]:
    rows = [video.compare(clip, link.settings) for clip in clips]
    auto = [row["auto"] for row in rows]
    what = f"{what}, {link.name}"
    yield Target(f"{what}: mean gain over exact, dB",
                 mean(row["auto"].psnr - row["exact"].psnr for row in rows),
                 least=link.wanted_gain, decimals=1)
    yield Target(f"{what}: least gain over exact or interlacing, dB",
                 min(row["auto"].psnr - max(row["exact"].psnr, row["interlace"].psnr)
                     for row in rows), least=0, decimals=1)
    yield Target(f"{what}: allocations", sum(viewing.counts["allocations"] for viewing in auto), 0)


def drawn_video(scenes: Scenes) -> Iterator[Target]:
    for link in video.LINKS:
        yield from video_gains("drawn video", link, [balloon(*link.size)])


def footage(scenes: Scenes) -> Iterator[Target]:
    for link in video.LINKS:
        yield from video_gains("footage", link, video.footage(link.size))
    yield Target("compare, choose and plan a slice at 480x320, us: the slowest clip and bus",
                 max(video.watch(clip, link.settings, "auto").slice_plan_us
                     for clip in video.footage((480, 320)) for link in video.LINKS), 600)


def spidev_time(scenes: Scenes) -> Iterator[Target]:
    ratios = {name: play(scenes[name], SPIDEV).bus_us / peers.BEST_SPIDEV_US[name]
              for name in ("clock", "wire", "gears", "video")}
    yield from against_peer("spidev time / best peer's", ratios, 0.72)


def dearest_frame(scenes: Scenes) -> Iterator[Target]:
    """Each scene's first frame is one burst over the whole screen."""
    runs = [play(scene, bus) for scene in scenes.values() for bus in BUSES]
    beyond = max(run.updates("bytes").max() - run.totals[0]["bytes"] for run in runs)
    yield Target("bytes of the dearest update beyond a full-screen burst", beyond, 32)
    yield Target("allocations in all updates",
                 sum(run.updates("allocations").sum() for run in runs), 0)


def stores_per_byte(run: Run) -> float:
    """Rounded, as chip select adds a handful of stores to a frame's thousands."""
    return round(run.mean("stores") / run.mean("bytes"), 2)


def unpaced_stores(scenes: Scenes, board: str) -> float:
    """For a byte, on the worse of a scene that is all pixels and one that is mostly commands."""
    return max(stores_per_byte(play(scenes[name], registers(board) + UNPACED))
               for name in ("noise", "stars"))


def cycle_ns(run: Run) -> float:
    return run.mean("board_ns") / run.mean("bytes")


def register_bus(scenes: Scenes) -> Iterator[Target]:
    *older, pi_5 = (unpaced_stores(scenes, board) for board in BOARDS)
    yield Target("stores per byte, unpaced: Pi Zero to 4", max(older), 3, decimals=2)
    yield Target("stores per byte, unpaced: Pi 5", pi_5, 2, decimals=2)

    runs = [play(scenes["noise"], registers(board)) for board in BOARDS]
    shortest = min(run.totals[-1]["shortest_cycle_ps"] for run in runs) / 1000
    yield Target("paced write cycle, ns: the shortest on any Pi", shortest, 76, 66, decimals=1)
    yield Target("paced write cycle, ns: mean on the slowest Pi", max(map(cycle_ns, runs)), 76, 66,
                 decimals=1)
    yield Target("full frames a second on the slowest Pi", min(1e6 / run.bus_us for run in runs),
                 least=85, decimals=1)


def saved_us(scene: Scene, run: Run) -> float:
    """The time that planning saves on an 8080 bus, against one burst round all the changes."""
    return (peers.mipi_dbi_bytes(scene) / run.mean("bytes") - 1) * run.bus_us if run.bus_us else 0


def planning_share(scene: Scene) -> float:
    """A Pi 4's time for all but writing, over what planning saves on its fastest bus."""
    _, planning_us = speed.counted_on_registers(scene, PI_4)
    return planning_us / saved_us(scene, play(scene, registers("pi4")))


def planning(scenes: Scenes) -> Iterator[Target]:
    def slowest_us(*names: str) -> float:
        return max(play(scenes[name], bus).plan_us for name in names for bus in BUSES)

    yield Target("compare and plan, us: the slowest workload and bus", slowest_us(*WORKLOADS), 300)
    yield Target("compare and plan, us: the slowest of noise, snow and dither",
                 slowest_us("noise", "snow", "dither"), 1000)
    yield Target("planning time / bus time saved, Pi 4 registers: the worst workload",
                 max(planning_share(scenes[name]) for name in WORKLOADS), 1, decimals=2)


def memory(scenes: Scenes) -> Iterator[Target]:
    """Snow needs the most bursts, and so touches the most of the planner's memory."""
    snow = Scene("snow", np.tile(scenes["snow"].frames, (2, 1)))
    yield Target("tftd's peak resident memory at 320x480, MB",
                 resident_bytes([scenes["flick"], snow]) / 1e6, 8, decimals=1)


COUNTED = (bytes_sent, index_registers, overlay, spidev_time, dearest_frame, register_bus,
           drawn_video)
MEASURED = (footage, planning, memory)
