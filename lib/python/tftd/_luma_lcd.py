"""A stand-in for luma.lcd and its devices."""

from __future__ import annotations

from typing import TYPE_CHECKING, NoReturn

from ._glass import Glass
from .luma import Device

if TYPE_CHECKING:
    from PIL.Image import Image


class _Panel(Device):
    # The library's defaults for a chip, and how its set-up turns the picture; see Glass.
    SIZE: tuple[int, int]
    CHIP_TURNS = 0
    MODE = "RGB"

    def __init__(self, serial_interface: object = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, *_: object, **__: object) -> None:
        size = width or self.SIZE[0], height or self.SIZE[1]
        super().__init__(*size, rotate, self.MODE)
        self._glass = Glass(self.screen, size, self.CHIP_TURNS)
        self.clear()

    def _show_frame(self, frame: Image) -> None:
        self._glass.show(frame)

    def backlight(self, value: bool | float) -> None:
        self._glass.set_backlight(value)

    def contrast(self, level: int) -> None:
        """As in luma.lcd, this does nothing on a TFT."""

    def command(self, *_: object) -> NoReturn:
        raise NotImplementedError("command() cannot be served: only tftd talks to the panel")

    def data(self, *_: object) -> NoReturn:
        raise NotImplementedError("data() cannot be served: only tftd talks to the panel")


class _Monochrome(_Panel):
    MODE = "1"

    def __init__(self, serial_interface: object = None, rotate: int = 0, **_: object) -> None:
        super().__init__(rotate=rotate)


class _Characters:
    def __init__(self, *_: object, **__: object) -> None:
        raise NotImplementedError(f"{type(self).__name__}() cannot be served: it drives a display "
                                  "of characters or segments, and tftd's has pixels")


def _device(name: str, base: type, **members: object) -> tuple[str, type]:
    return name, type(name, (base,), members)


DEVICES = dict([
    _device("st7735", _Panel, SIZE=(160, 128), CHIP_TURNS=3),
    _device("st7789", _Panel, SIZE=(240, 240), CHIP_TURNS=1),
    _device("ili9341", _Panel, SIZE=(320, 240), CHIP_TURNS=1),
    _device("ili9486", _Panel, SIZE=(320, 480), CHIP_TURNS=2),
    _device("ili9488", _Panel, SIZE=(480, 320), CHIP_TURNS=1),
    _device("pcd8544", _Monochrome, SIZE=(84, 48)),
    _device("st7567", _Monochrome, SIZE=(128, 64)),
    _device("uc1701x", _Monochrome, SIZE=(128, 64)),
    _device("hd44780", _Characters),
    _device("ht1621", _Characters),
])

PACKAGE = {"__version__": "2.11.0"}
DEVICE_MODULE: dict[str, object] = {**DEVICES, "__all__": list(DEVICES)}
