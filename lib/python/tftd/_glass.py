"""What the stand-ins of tftd.run share: a library's idea of the panel, on tftd's screen."""

from __future__ import annotations

import os

from PIL import Image

from ._display import Display


class Glass:
    """Shows frames as a library would send them to its chip. Turns are quarter turns clockwise.

    chip_turns is how the library's set-up of the chip turns a frame, from the module's usual
    portrait. On a panel of the frame's size this is followed, whatever tftd's own rotation, so the
    picture lies just as it did. Any other panel, or a layer, is not the one that the program was
    written for. There a frame is turned by upright_turns, and scaled to fit.
    """

    def __init__(self, screen: Display, size: tuple[int, int], chip_turns: int,
                 upright_turns: int = 0) -> None:
        self._screen, self._size = screen, size
        self._chip_turns, self._upright_turns = chip_turns, upright_turns
        self._percent = screen.info().get("brightness")  # None if no backlight is wired
        screen.set_power(True)
        self.set_backlight(True)

    def show(self, frame: Image.Image) -> None:
        info = self._screen.info()
        turns = self._chip_turns - info["rotation"] // 90
        turned_size = self._size[::-1] if turns % 2 else self._size
        if turned_size != (info["width"], info["height"]) or os.environ.get("TFTD_LAYER"):
            turns = self._upright_turns
        self._screen.show(frame.rotate(-90 * turns, expand=True), pixelated=True)

    def set_backlight(self, level: float) -> None:
        """A percentage, but True or 1 means as bright as it was when the program started."""
        if self._percent is not None:
            self._screen.set_backlight((self._percent or 100) if level == 1 else round(level))
