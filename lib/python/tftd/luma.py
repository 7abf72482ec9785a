"""A device for programs written for luma.core.

    from luma.core.render import canvas
    from tftd.luma import Device

    with canvas(Device()) as draw:
        draw.text((10, 10), "Hello", fill="yellow")
"""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from luma.core.device import device
from luma.core.interface.serial import noop

from ._display import Display

if TYPE_CHECKING:
    from PIL.Image import Image


class Device(device):  # type: ignore[misc]  # luma.core has no type annotations
    """rotate counts quarter turns clockwise, on top of tftd's own rotation.

    A width and height smaller than the screen's, as in a program for an OLED, are enlarged to fit.
    Unlike luma's own devices it leaves the picture on at exit, unless persist is set to False.
    screen is the Display beneath. command() and data() do nothing: only tftd talks to the panel.
    """

    def __init__(self, width: int | None = None, height: int | None = None, rotate: int = 0,
                 mode: str = "RGB", *, socket: str | os.PathLike[str] | None = None) -> None:
        self.screen = Display(socket)
        self.capabilities(width or self.screen.width, height or self.screen.height, rotate, mode)
        self.persist = True
        super().__init__(serial_interface=noop())

    def display(self, image: Image) -> None:
        if image.size != self.size:
            raise ValueError(f"the image's size is {image.size}, and the device's {self.size}")
        # A frame replaces the one before, so alpha must not blend with it.
        self._show_frame(self.preprocess(image).convert("RGB"))

    def _show_frame(self, frame: Image) -> None:
        self.screen.show(frame, pixelated=True)

    def show(self) -> None:
        self.screen.set_power(True)

    def hide(self) -> None:
        self.screen.set_power(False)

    def contrast(self, level: int) -> None:
        """Sets the backlight, from 0 to 255. A TFT has no contrast to set."""
        if not 0 <= level <= 255:
            raise ValueError(f"the level must be from 0 to 255, not {level}")
        self.screen.set_backlight(-(-level * 100 // 255))

    def backlight(self, value: bool | float) -> None:
        """On or off, or a percentage, as in luma.lcd."""
        self.screen.set_backlight(100 * value if isinstance(value, bool) else round(value))

    def cleanup(self) -> None:
        """The panel stays awake, since other programs share it."""
        if not self.persist:
            self.clear()
            self.persist = True
        self.screen.close()
