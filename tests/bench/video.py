"""How close the glass stays to video that comes faster than the bus can carry it."""

import functools
import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from pipeline import LIBGPIOD, SPIDEV, Settings, rotation, run_program
from scenes import BenchError, Pixels, Scene, balloon, decode
from tables import Cell, print_table

Size = tuple[int, int]

FOOTAGE = [Path("/usr/share/doc/opencv-doc/examples/data") / name
           for name in ("Megamind.avi", "vtest.avi")]
METHODS = {"exact": ("tftd", "panel.motion=exact"), "interlace": ("interlace",),
           "auto": ("tftd", "panel.motion=auto")}


@dataclass(frozen=True)
class Link:
    name: str
    size: Size  # which chooses the controller
    settings: Settings
    wanted_gain: float


LINKS = (Link("ILI9341 through libgpiod", (320, 240), LIBGPIOD, 6),
         Link("ILI9488 on SPI at 32 MHz", (480, 320), SPIDEV, 2.5))


@dataclass(frozen=True)
class Viewing:
    psnr: float
    counts: dict[str, int]  # what bench-watch reports

    @property
    def slice_plan_us(self) -> float:
        return self.counts["slice_plan_ns"] / max(self.counts["slices"], 1) / 1000


def rgb(pixels: Pixels) -> NDArray[np.float32]:
    """Each colour from 0 to 255."""
    channels = np.stack([pixels >> 11, pixels >> 5 & 63, pixels & 31], axis=-1)
    return channels * np.array([255 / 31, 255 / 63, 255 / 31], np.float32)


def glasses(clip: Scene, settings: Settings, method: str) -> tuple[Pixels, dict[str, int]]:
    """The glass one frame time after each frame but the first. Fails unless it ends exact."""
    mode, *motion = METHODS[method]
    output, log = run_program(("bench-watch", mode), clip,
                              ("sim.call_times=typical", "panel.sync=auto", *settings, *motion))
    turns = rotation(clip) // 90
    upright = np.rot90(clip.frames, -turns, axes=(1, 2)).shape
    seen = np.rot90(np.frombuffer(output, "<u2", clip.frames.size).reshape(upright), turns, (1, 2))
    counts = json.loads(output[clip.frames.nbytes:])
    if counts["violations"]:
        raise BenchError(log)
    if not np.array_equal(seen[-1], clip.frames[-1]):
        raise BenchError(f"{clip.name}: the glass is not exact after the last frame, with {method}")
    return seen[:-1], counts


@functools.cache
def watch(clip: Scene, settings: Settings, method: str) -> Viewing:
    seen, counts = glasses(clip, settings, method)
    error = np.mean([np.square(rgb(glass) - rgb(frame)).mean()
                     for glass, frame in zip(seen, clip.frames[1:])])
    return Viewing(10 * math.log10(255 ** 2 / error) if error else math.inf, counts)


def compare(clip: Scene, settings: Settings) -> dict[str, Viewing]:
    return {method: watch(clip, settings, method) for method in METHODS}


@functools.cache
def footage(size: Size) -> list[Scene]:
    if not all(path.exists() for path in FOOTAGE):
        raise BenchError(f"{FOOTAGE[0].parent} lacks the footage; install opencv-doc, and see that "
                         "dpkg does not exclude /usr/share/doc")
    return [decode(path, size) for path in FOOTAGE]


def excerpt(path: Path, size: Size, count: int) -> Scene:
    """It starts a second into the clip, which may fade in from black."""
    return Scene(path.stem, decode(path, size, count=30 + count).frames[30:])


def clip_row(clip: Scene, settings: Settings) -> dict[str, Cell]:
    viewings = compare(clip, settings)
    auto = viewings["auto"]
    return {"Clip": clip.name, "Size": f"{clip.width}x{clip.height}",
            **{method: f"{viewing.psnr:.1f}" for method, viewing in viewings.items()},
            "Slices": auto.counts["slices"], "Plan us": auto.slice_plan_us,
            "Exact after ms": auto.counts["settle_ns"] / 1e6}


def print_clips(clips: Callable[[Size], list[Scene]], settings: Settings) -> None:
    for link in LINKS:
        print_table(f"PSNR in dB at 30 frames a second: {link.name}, modelled",
                    (clip_row(clip, link.settings + settings) for clip in clips(link.size)))


def print_footage() -> None:
    print_clips(footage, ())


def draw_comparison(path: Path, moment: int = 20) -> None:
    """A frame of the drawn video, beside what the glass shows at that time."""
    link = LINKS[0]
    clip = balloon(*link.size)
    shots = {"the frame": clip.frames[moment]}
    for method in "exact", "auto":
        shots[f"the panel, motion = {method}"] = glasses(clip, link.settings, method)[0][moment - 1]

    gap, caption = 8, 18
    size = len(shots) * (clip.width + gap) - gap, clip.height + caption
    montage = Image.new("RGB", size, "white")
    for number, (label, pixels) in enumerate(shots.items()):
        left = number * (clip.width + gap)
        montage.paste(Image.fromarray(rgb(pixels).round().astype(np.uint8)), (left, 0))
        ImageDraw.Draw(montage).text((left + 2, clip.height + 4), label, "black")
    try:
        montage.save(path, "PNG", optimize=True)
    except OSError as error:
        raise BenchError(f"{path}: {error.strerror}") from error
