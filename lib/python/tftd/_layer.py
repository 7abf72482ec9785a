"""A rectangle above the screen's picture."""

from __future__ import annotations

import contextlib
import ctypes
import math
import os
from collections.abc import Iterator

from . import _liblcd as lcd
from ._display import Display
from ._drawing import Area, Color, _int, _rgb565


def _transparency(opacity: int) -> int:
    if not 0 <= opacity <= 100:
        raise ValueError(f"opacity is a percentage, not {opacity}")
    return 100 - opacity


class Layer(Display):
    """A Display whose screen is a box above the picture, with 0,0 at the box's corner.

    It goes when it is closed or its program dies, unless it has a name or a lifetime. Once it has
    gone, drawing raises FileNotFoundError.
    """

    def __init__(self, box: Area | None = None, *, name: str | None = None, z: int = 0,
                 opacity: int = 100, transparent: Color | None = None, seconds: float = 0,
                 hidden: bool = False, touch: bool = False,
                 socket: str | os.PathLike[str] | None = None) -> None:
        """With a name and no box, it opens that layer as it is.

        Pixels of the colour `transparent` show what is beneath. A layer takes the touches in its
        box once events() is called; with touch=True it does so from the start.
        """
        if box is None and name is None:
            raise ValueError("a layer needs a box, or the name of one that exists")
        if not 0 <= seconds < math.inf:
            raise ValueError(f"{seconds} is no lifetime")
        self._settings = lcd.Layer(
            size=ctypes.sizeof(lcd.Layer), name=None if name is None else name.encode(),
            box=lcd.Rect(*map(_int, box or ())), z=_int(z), transparency=_transparency(opacity),
            lifetime_ms=_int(math.ceil(seconds * 1000)),
            color_key=0 if transparent is None else _rgb565(transparent),
            flags=((lcd.LAYER_HIDDEN if hidden else 0) | (lcd.LAYER_TOUCH if touch else 0)
                   | (0 if transparent is None else lcd.LAYER_COLOR_KEY)))
        super().__init__(socket)

    def _connect(self, socket: bytes | None) -> None:
        lcd.open_layer(socket, self._settings, self._handle)

    def _fetch(self) -> lcd.Layer:
        settings = lcd.Layer(size=ctypes.sizeof(lcd.Layer))
        with self._use() as handle:
            lcd.get_layer(handle, settings)
        return settings

    @contextlib.contextmanager
    def _change(self) -> Iterator[lcd.Layer]:
        with self._use() as handle:
            settings = self._fetch()
            yield settings
            lcd.set_layer(handle, settings)

    @property
    def box(self) -> Area:
        """Where it lies on the screen. A new size keeps the pixels at the top left."""
        box = self._fetch().box
        return box.x, box.y, box.width, box.height

    @box.setter
    def box(self, box: Area) -> None:
        with self._change() as settings:
            settings.box = lcd.Rect(*map(_int, box))

    def move(self, x: int, y: int) -> None:
        with self._change() as settings:
            settings.box.x, settings.box.y = _int(x), _int(y)

    @property
    def z(self) -> int:
        """Higher is in front; among equals, the newer is."""
        return int(self._fetch().z)

    @z.setter
    def z(self, z: int) -> None:
        with self._change() as settings:
            settings.z = _int(z)

    @property
    def opacity(self) -> int:
        """In percent."""
        return 100 - int(self._fetch().transparency)

    @opacity.setter
    def opacity(self, opacity: int) -> None:
        with self._change() as settings:
            settings.transparency = _transparency(opacity)

    @property
    def hidden(self) -> bool:
        return bool(self._fetch().flags & lcd.LAYER_HIDDEN)

    @hidden.setter
    def hidden(self, hidden: bool) -> None:
        with self._change() as settings:
            settings.flags &= ~lcd.LAYER_HIDDEN
            settings.flags |= lcd.LAYER_HIDDEN if hidden else 0

    def remove(self) -> None:
        """Takes it away, even if it has a name or a lifetime, and closes it."""
        with self._use() as handle:
            lcd.remove_layer(handle)
            self.close()
