"""What the benchmark plays: recordings, and scenes drawn here from a fixed seed."""

import lzma
import re
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.uint16]
Random = np.random.RandomState  # whose numbers, unlike Generator's, are the same in every numpy

WORKLOADS = Path(__file__).parent / "workloads"
XZ_MAGIC = b"\xfd7zXZ\0"
FRAMES = 21
VIDEO_FRAMES_MAX = 900
WHITE, GREEN, NAVY = 0xFFFF, 0x07E0, 0x0010


class BenchError(Exception):
    """A failure, in words for the user."""


@dataclass(frozen=True, eq=False)
class Scene:
    """The first frame sets the screen; the rest are the updates that count."""

    name: str
    frames: Pixels

    @property
    def width(self) -> int:
        return self.frames.shape[2]

    @property
    def height(self) -> int:
        return self.frames.shape[1]

    @property
    def changes(self) -> NDArray[np.bool_]:
        return self.frames[1:] != self.frames[:-1]


def parse_size(text: str) -> tuple[int, int] | None:
    """The last WxH in a text."""
    sizes = re.findall(r"([1-9]\d*)x([1-9]\d*)", text)
    return (int(sizes[-1][0]), int(sizes[-1][1])) if sizes else None


def load(path: Path, size: tuple[int, int] | None = None) -> Scene:
    """Reads raw RGB565 little-endian frames, compressed with xz or not."""
    try:
        data = path.read_bytes()
        if data.startswith(XZ_MAGIC):
            data = lzma.decompress(data)
    except OSError as error:
        raise BenchError(f"{path}: {error.strerror}") from error
    except lzma.LZMAError as error:
        raise BenchError(f"{path}: broken xz file: {error}") from error

    size = size or parse_size(path.name)
    if not size:
        raise BenchError(f"{path}: the name holds no size such as 320x240; give one with --size")
    width, height = size
    count, left_over = divmod(len(data), 2 * width * height)
    if left_over:
        raise BenchError(f"{path}: {len(data)} bytes are not whole {width}x{height} frames of "
                         "RGB565; check the size and the pixel format")
    if count < 2:
        raise BenchError(f"{path}: two frames are needed, as the first only sets the screen")
    name = re.sub(r"(-\d+x\d+)?(\.rgb565)?(\.xz)?$", "", path.name)
    return Scene(name, np.frombuffer(data, "<u2").reshape(count, height, width))


def workload(name: str) -> Scene:
    return load(next(WORKLOADS.glob(f"{name}-*.rgb565.xz")))


def decode(path: Path, size: tuple[int, int], count: int = VIDEO_FRAMES_MAX) -> Scene:
    """The first frames of a video file, stretched to a size by ffmpeg."""
    result = subprocess.run(
        ["ffmpeg", "-nostdin", "-v", "error", "-i", f"file:{path}", "-an", "-vsync", "passthrough",
         "-frames:v", str(count), "-s", "{}x{}".format(*size), "-pix_fmt", "rgb565le",
         "-f", "rawvideo", "-"], capture_output=True)
    frames = np.frombuffer(result.stdout, "<u2").reshape(-1, size[1], size[0])
    if result.returncode != 0 or len(frames) < 2:
        reason = result.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise BenchError(f"{path}: ffmpeg found no video in it. {reason}")
    return Scene(path.stem, frames)


def text(random: Random, width: int, height: int) -> Pixels:
    """Ragged lines of made-up letters in 6x12 cells."""
    glyphs = np.zeros((32, 12, 6), np.uint16)
    glyphs[5:, 2:10, :5] = WHITE * (random.rand(27, 8, 5) < 0.35)
    cells = random.randint(0, 32, (height // 12 + 1, width // 6 + 1))
    for line in cells:
        line[random.randint(len(line)):] = 0
    return np.vstack([np.hstack(glyphs[line]) for line in cells])[:height, :width]


def tiles(random: Random, width: int, height: int) -> Pixels:
    colors = random.randint(0, 1 << 16, (height // 16 + 1, width // 16 + 1), np.uint16)
    return colors.repeat(16, 0).repeat(16, 1)[:height, :width]


def editor(random: Random) -> Iterator[Pixels]:
    """Text that scrolls both ways between a menu and a status line, with a scroll bar."""
    document, position = text(random, 240, 2400), 600
    for _ in range(FRAMES):
        position += 12 * random.choice([1, 1, 1, 3, -1, -2])
        frame = document[position:position + 320].copy()
        frame[:14] = frame[-18:] = NAVY
        frame[-15:-3, 200:236] |= text(random, 36, 12)
        frame[position // 8:position // 8 + 40, -4:] = WHITE
        yield frame


def flick(random: Random) -> Iterator[Pixels]:
    """A list with icons that glides to a halt beneath a header and a floating button."""
    page = ~text(random, 320, 1200)
    page[:, :32] = tiles(random, 32, 1200)
    for position in np.cumsum(40 * 0.85 ** np.arange(FRAMES)).astype(int):
        frame = page[position:position + 480].copy()
        frame[:40] = frame[410:450, 260:300] = NAVY
        yield frame


def console(random: Random, width: int = 320, height: int = 240) -> Iterator[Pixels]:
    """Text that scrolls in landscape, across the axis that the controller can scroll."""
    document = text(random, width, height + 12 * FRAMES)
    for number in range(FRAMES):
        yield document[12 * number:12 * number + height]


def plot(random: Random) -> Iterator[Pixels]:
    """A thin trace that moves left beside a fixed axis."""
    levels = (120 + 90 * np.sin(np.cumsum(random.randn(400)) / 12)).astype(int)
    paper = np.zeros((240, 400), np.uint16)
    paper[::30] = NAVY
    for x in range(399):
        paper[levels[x:x + 2].min():levels[x:x + 2].max() + 1, x] = GREEN
    axis = text(random, 30, 240)
    for number in range(FRAMES):
        yield np.hstack([axis, paper[:, 2 * number:2 * number + 290]])


def game(random: Random, speed: int) -> Iterator[Pixels]:
    """Round sprites on a background of tiles."""
    world = tiles(random, 400, 240)
    ball = np.hypot(*np.mgrid[-10:11, -10:11]) <= 10
    starts, steps = random.randint(0, 200, (8, 2)), random.randint(-4, 5, (8, 2))
    for number in range(FRAMES):
        frame = world[:, speed * number:speed * number + 320].copy()
        for x, y in (starts + number * steps) % (299, 219):
            frame[y:y + 21, x:x + 21][ball] = WHITE
        yield frame


def dither(random: Random) -> Iterator[Pixels]:
    """Slow waves of colour, dithered afresh in every frame."""
    y, x = np.mgrid[:240, :320]
    for number in range(FRAMES):
        level = 15 + 14 * np.sin(x / 60 + number / 20) * np.cos(y / 45)
        yield (level + random.rand(240, 320)).astype(np.uint16) * 0x0841


def dots(random: Random, share: float) -> Iterator[Pixels]:
    """Scattered single pixels."""
    frame = np.zeros((240, 320), np.uint16)
    for _ in range(FRAMES):
        frame = frame ^ (random.rand(240, 320) < share)
        yield frame


def noise(random: Random) -> Iterator[Pixels]:
    for _ in range(FRAMES // 4):
        yield random.randint(0, 1 << 16, (240, 320), np.uint16)


def under_clock(scene: Scene, left: int, top: int) -> Scene:
    """The scene beneath a 60x20 clock, which ticks at every tenth frame."""
    frames, random = scene.frames.copy(), Random(1)
    for first in range(0, len(frames), 10):
        digits = np.zeros((20, 60), np.uint16)
        digits[4:16, 6:54] = text(random, 480, 12)[:, :48]
        frames[first:first + 10, top:top + 20, left:left + 60] = digits | NAVY
    return Scene(f"{scene.name}+clock", frames)


def balloon(width: int, height: int, count: int = 40) -> Scene:
    """Drawn video: a balloon crosses hills that pass at their own speeds, with a camera's grain."""
    random, frames = Random(1), []
    y, x = np.mgrid[:height, :width] / height

    def cover(picture: NDArray[np.float64], depth: NDArray[np.float64],
              color: NDArray[np.float64]) -> None:
        """Paints where depth, the distance inside a shape, is positive, with a soft edge."""
        picture += np.clip(depth * height / 2, 0, 1)[..., None] * (color - picture)

    for time in np.arange(count) / 30:
        picture = (60, 110, 200) + y[..., None] * (240, 130, -30)
        for rank, color in enumerate([(120, 130, 170), (70, 120, 100), (40, 80, 40)], 1):
            along = x + 0.03 * rank * time
            ridge = 0.5 + 0.12 * rank + 0.05 * np.sin(along * (9 - 2 * rank) + 2 * rank)
            light = 1 + 0.1 * np.sin(40 * along + 25 * y) * np.sin(60 * y)
            cover(picture, y - ridge, light[..., None] * color)
        across, down = x - 0.25 - 0.6 * time, y - 0.33 + 0.06 * np.sin(4 * time)
        basket = np.minimum(0.03 - abs(across), 0.025 - abs(down - 0.235))
        cover(picture, basket, np.array((90., 55, 30)))
        gores = np.clip(0.5 + 2 * np.sin(12 * across / np.sqrt(0.08 - np.minimum(down ** 2, 0.07))),
                        0, 1)
        cloth = (220, 50, 40) + gores[..., None] * (25, 160, 40)
        cover(picture, 0.16 - np.hypot(across * (1 + 1.2 * down), down * 0.85),
              cloth * (0.85 - across - down / 2)[..., None])
        red, green, blue = np.moveaxis(
            np.clip(picture + random.randn(height, width, 1), 0, 255).astype(np.uint16), -1, 0)
        frames.append(red >> 3 << 11 | green >> 2 << 5 | blue >> 3)
    return Scene("balloon", np.array(frames, "<u2"))


DRAWN: dict[str, Callable[[Random], Iterator[Pixels]]] = {
    "editor": editor,
    "flick": flick,
    "console": console,
    "plot": plot,
    "sprites": lambda random: game(random, speed=0),
    "runner": lambda random: game(random, speed=3),
    "dither": dither,
    "stars": lambda random: dots(random, share=0.003),
    "snow": lambda random: dots(random, share=0.1),
    "noise": noise,
}


def drawn(name: str) -> Scene:
    return Scene(name, np.array(list(DRAWN[name](Random(1))), "<u2"))
