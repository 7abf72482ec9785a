"""Stand-ins for Pimoroni's st7789 and st7735 modules."""

from __future__ import annotations

import array
import operator
from typing import Any

from PIL import Image

from ._display import Display
from ._glass import Glass

# The chip's commands that tftd has a call for.
COMMANDS = {"NOP": 0x00, "SLPIN": 0x10, "SLPOUT": 0x11, "DISPOFF": 0x28, "DISPON": 0x29}


def color565(r: int, g: int, b: int) -> int:
    return r >> 3 << 11 | g >> 2 << 5 | b >> 3


def _turn(image: Any, rotation: int) -> Image.Image:
    """These libraries turn a Pillow image or a numpy array anticlockwise before they send it."""
    if not isinstance(image, Image.Image):
        image = Image.fromarray(image[..., :3].astype("uint8"))
    turned: Image.Image = image.convert("RGB").rotate(rotation, expand=True)
    return turned


def image_to_data(image: Any, rotation: int = 0) -> bytes:
    """RGB565 with the high byte first, as data() takes it."""
    red, green, blue = (band.tobytes() for band in _turn(image, rotation).split())
    pixels = array.array("H", map(color565, red, green, blue))
    pixels.byteswap()
    return pixels.tobytes()


class _Panel:
    def __init__(self, size: tuple[int, int], rotation: int, chip_turns: int,
                 upright_turns: int) -> None:
        if rotation not in (0, 90, 180, 270):
            raise ValueError(f"rotation is 0, 90, 180 or 270, not {rotation}")
        self._width, self._height = size
        self._rotation = rotation
        self.width, self.height = size[::-1] if rotation % 180 else size
        self._screen = Display()
        self._glass = Glass(self._screen, size, chip_turns, upright_turns)
        self._memory = Image.new("RGB", size)
        self.set_window()

    def begin(self) -> None:
        """tftd has set the panel up already."""

    def reset(self) -> None:
        """tftd resets the panel when it needs to."""

    def set_backlight(self, value: object) -> None:
        self._glass.set_backlight(bool(value))

    def display(self, image: Any) -> None:
        frame = _turn(image, self._rotation)
        if frame.size != self._memory.size:
            raise ValueError(f"display() needs an image of {self.width}x{self.height}")
        self._memory = frame
        self.set_window()
        self._glass.show(frame)

    def set_window(self, x0: int = 0, y0: int = 0, x1: int | None = None,
                   y1: int | None = None) -> None:
        """The pixels that data() takes are shown each time they have filled this window."""
        self._corner = x0, y0
        self._window_size = ((self._width if x1 is None else x1 + 1) - x0,
                             (self._height if y1 is None else y1 + 1) - y0)
        self._pixels = bytearray()
        if min(self._window_size) < 1:
            raise ValueError(f"set_window({x0}, {y0}, {x1}, {y1}) holds no pixel")

    def data(self, data: Any) -> None:
        self._pixels += bytes(iter(data) if hasattr(data, "__len__") else [data & 0xFF])
        full = 2 * self._window_size[0] * self._window_size[1]
        while len(self._pixels) >= full:
            pixels = array.array("H", self._pixels[:full])
            pixels.byteswap()
            del self._pixels[:full]
            self._memory.paste(Image.frombytes("RGB", self._window_size, pixels.tobytes(), "raw",
                                               "BGR;16"), self._corner)
            self._glass.show(self._memory)

    def command(self, data: Any) -> None:
        for code in data if hasattr(data, "__len__") else [operator.index(data)]:
            if code not in COMMANDS.values():
                raise NotImplementedError(
                    f"command({code:#04x}) cannot be served: only tftd talks to the panel. Put the "
                    "setting in tftd.conf")
            if code != COMMANDS["NOP"]:
                self._screen.set_power(code in (COMMANDS["SLPOUT"], COMMANDS["DISPON"]))

    def send(self, data: Any, is_data: bool = True, chunk_size: int = 4096) -> None:
        (self.data if is_data else self.command)(data)

    def set_pin(self, pin: object, state: object) -> None:
        raise NotImplementedError("set_pin() cannot be served: tftd holds the panel's pins")


class ST7789(_Panel):
    def __init__(self, port: object = None, cs: object = None, dc: object = None,
                 backlight: object = None, rst: object = None, width: int = 240, height: int = 240,
                 rotation: int = 90, invert: bool = True, spi_speed_hz: int = 0,
                 offset_left: int = 0, offset_top: int = 0) -> None:
        # The default rotation of 90 is meant for square panels. Oblong ones are upright at 0.
        super().__init__((width, height), rotation, 1, 1 if width == height else 0)

    image_to_data = staticmethod(image_to_data)


class ST7735(_Panel):
    def __init__(self, port: object = None, cs: object = None, dc: object = None,
                 backlight: object = None, rst: object = None, width: int = 80, height: int = 160,
                 rotation: int = 90, offset_left: int | None = None, offset_top: int | None = None,
                 invert: bool = True, bgr: bool = True, spi_speed_hz: int = 0) -> None:
        super().__init__((width, height), rotation, 0, 1)

    def sleep(self) -> None:
        self._screen.set_power(False)

    def wake(self) -> None:
        self._screen.set_power(True)

    display_off, display_on = sleep, wake


def _contents(chip: type, **constants: int) -> dict[str, object]:
    return {chip.__name__: chip, "__version__": "1.0.0", "BG_SPI_CS_BACK": 0, "BG_SPI_CS_FRONT": 1,
            "SPI_CLOCK_HZ": 16_000_000, "color565": color565, "image_to_data": image_to_data,
            **{f"{chip.__name__}_{name}": value for name, value in (COMMANDS | constants).items()}}


ST7789_MODULE = _contents(ST7789)
ST7735_MODULE = _contents(ST7735, TFTWIDTH=80, TFTHEIGHT=160, COLS=132, ROWS=162, BLACK=0x0000,
                          BLUE=0x001F, GREEN=0x07E0, RED=0xF800, CYAN=0x07FF, MAGENTA=0xF81F,
                          YELLOW=0xFFE0, WHITE=0xFFFF)
