"""Text and shapes, drawn by liblcd."""

from __future__ import annotations

import ctypes
import functools
import math
import operator
import threading
import weakref
from collections.abc import Callable, Collection, Iterable, Sized
from typing import Any, Literal, Union

from . import _liblcd as lcd

Align = Literal["left", "center", "right"]
Area = tuple[int, int, int, int]
Color = Union[str, int, tuple[int, int, int]]
Paint = Callable[[lcd.Canvas], Any]  # draws, and returns the lcd.Rect to present
Point = tuple[int, int]


def _int(value: int) -> int:
    """ctypes would wrap a number that C's int cannot hold."""
    value = operator.index(value)
    if ctypes.c_int(value).value != value:
        raise ValueError(f"{value} is out of range")
    return value


def _rect(area: Iterable[int] | None, canvas: lcd.Canvas) -> lcd.Rect:
    x, y, width, height = map(_int, (0, 0, canvas.width, canvas.height) if area is None else area)
    if width < 0 or height < 0:
        raise ValueError(f"an area is x, y, width, height; {area} has a negative size")
    return lcd.Rect(x, y, width, height)


def _rgb565(color: Color) -> ctypes.c_uint16:
    if not isinstance(color, str) and not isinstance(color, Sized):  # an int, or one of numpy's
        color = operator.index(color)
        if not 0 <= color <= 0xFFFF:
            raise ValueError(f'{color:#x} is not RGB565; write 24 bits as "#rrggbb"')
        return ctypes.c_uint16(color)
    if not isinstance(color, str):
        if len(color) != 3 or not all(0 <= channel <= 255 for channel in color):
            raise ValueError(f"{color} is not red, green and blue, each from 0 to 255")
        color = "#{:02x}{:02x}{:02x}".format(*map(operator.index, color))
    value = ctypes.c_uint16()
    lcd.parse_color(color.encode(), value)
    return value


def _check_choice(name: str, choices: Collection[str]) -> None:
    if name not in choices:
        raise ValueError(f"{name!r} is not one of {', '.join(choices)}")


def _point(point: Point) -> lcd.Point:
    x, y = map(_int, point)
    return lcd.Point(x, y)


class _Font:
    def __init__(self, name: str, size: int) -> None:
        self.handle = ctypes.c_void_p()
        self.lock = threading.Lock()  # a font belongs to one thread at a time
        lcd.font_open(name.encode(), _int(size), self.handle)
        weakref.finalize(self, lcd.font_close, self.handle).atexit = False


_open_font = functools.lru_cache(maxsize=32)(_Font)


def _encode(text: str) -> bytes:
    """A NUL would hide the rest, so it becomes a replacement mark as other controls do."""
    return text.replace("\0", "\x7f").encode(errors="replace")


def _text_style(font: _Font, scale: int, **members: object) -> lcd.TextStyle:
    return lcd.TextStyle(size=ctypes.sizeof(lcd.TextStyle), font=font.handle, scale=_int(scale),
                         **members)


def measure_text(text: str, *, font: str = "5x7", size: int = 0, scale: int = 1,
                 width: int = 0) -> tuple[int, int]:
    """The width and height in pixels that Display.text() needs, wrapped to width unless it is 0."""
    opened = _open_font(font, size)
    across, down = ctypes.c_int(), ctypes.c_int()
    with opened.lock:
        lcd.measure_text(_encode(text), _text_style(opened, scale), _int(width), across, down)
    return across.value, down.value


class Drawing:
    """The drawing calls of a Display. Each shows its result at once, unless it is inside frame().

    A shape is an outline of some width unless fill is set, and smooth anti-aliases its edges.
    """

    def _draw(self, paint: Paint, wait: bool) -> None:
        raise NotImplementedError

    def fill(self, color: Color = "black", area: Area | None = None, *, wait: bool = True) -> None:
        """The colour is a name, "#rrggbb", "#rgb", (red, green, blue), or RGB565 as 0xF800."""
        value = _rgb565(color)
        self._draw(lambda canvas: lcd.fill_rect(canvas, _rect(area, canvas), value), wait)

    def text(self, text: str, where: Point | Area = (0, 0), color: Color = "white", *,
             font: str = "5x7", size: int = 0, scale: int = 1, align: Align = "left",
             background: Color | None = None, ellipsis: bool = False, wait: bool = True) -> None:
        """Draws text from a point, which is the top of its first line, or wrapped in an area.

        font is a name that "ili-cli text --font" takes, and size is in pixels. align goes by the
        point's x, or by the area. ellipsis ends text that does not fit with an ellipsis.
        """
        _check_choice(align, lcd.ALIGNS)
        opened, data, place = _open_font(font, size), _encode(text), [*map(_int, where)]
        style = _text_style(
            opened, scale, color=_rgb565(color), align=lcd.ALIGNS.index(align),
            background=_rgb565(0 if background is None else background),
            flags=(lcd.TEXT_WRAP | (0 if background is None else lcd.TEXT_BACKGROUND)
                   | (lcd.TEXT_ELLIPSIS if ellipsis else 0)))
        x, y, *extent = place

        def paint(canvas: lcd.Canvas) -> lcd.Rect:
            drawn = lcd.Rect()
            with opened.lock:
                if extent:
                    lcd.draw_text_box(canvas, _rect(place, canvas), data, style, drawn)
                else:
                    lcd.draw_text(canvas, x, y, data, style, drawn)
            return drawn

        self._draw(paint, wait)

    def _shape(self, draw: Any, geometry: list[object], color: Color, width: int, wait: bool,
               **flags: bool) -> None:
        if _int(width) < 1:
            raise ValueError(f"a line cannot be {width} pixels wide")
        style = lcd.ShapeStyle(
            size=ctypes.sizeof(lcd.ShapeStyle), line_width=width, color=_rgb565(color),
            flags=sum(lcd.SHAPE_FLAGS[name] for name, is_set in flags.items() if is_set))

        def paint(canvas: lcd.Canvas) -> lcd.Rect:
            drawn = lcd.Rect()
            draw(canvas, *geometry, style, drawn)
            return drawn

        self._draw(paint, wait)

    def line(self, start: Point, end: Point, color: Color = "white", *, width: int = 1,
             smooth: bool = False, wait: bool = True) -> None:
        self._shape(lcd.paint_line, [_point(start), _point(end)], color, width, wait, smooth=smooth)

    def rect(self, area: Area, color: Color = "white", *, radius: int = 0, width: int = 1,
             fill: bool = False, smooth: bool = False, wait: bool = True) -> None:
        """radius rounds the corners."""
        self._shape(lcd.paint_rect, [_rect(area, lcd.Canvas()), _int(radius)], color, width, wait,
                    fill=fill, smooth=smooth)

    def circle(self, centre: Point, radius: int, color: Color = "white", *, width: int = 1,
               fill: bool = False, smooth: bool = False, wait: bool = True) -> None:
        self._shape(lcd.paint_circle, [_point(centre), _int(radius)], color, width, wait,
                    fill=fill, smooth=smooth)

    def triangle(self, corners: Iterable[Point], color: Color = "white", *, width: int = 1,
                 fill: bool = False, smooth: bool = False, wait: bool = True) -> None:
        first, second, third = map(_point, corners)
        self._shape(lcd.paint_triangle, [(lcd.Point * 3)(first, second, third)], color, width, wait,
                    fill=fill, smooth=smooth)

    def arc(self, centre: Point, radius: int, start: float, end: float, color: Color = "white", *,
            width: int = 1, fill: bool = False, smooth: bool = False, round: bool = False,
            wait: bool = True) -> None:
        """Runs clockwise from start to end, in degrees from the top. round rounds off its ends."""
        if not math.isfinite(end - start):
            raise ValueError(f"an arc cannot go from {start} to {end} degrees")
        self._shape(lcd.paint_arc, [_point(centre), _int(radius), float(start), float(end)], color,
                    width, wait, fill=fill, smooth=smooth, round=round)

    def graph(self, area: Area, values: Iterable[float | None], color: Color = "white", *,
              range: tuple[float, float] = (0, 0), width: int = 1, fill: bool = False,
              smooth: bool = False, wait: bool = True) -> None:
        """A line through values that are spread across an area. None or NaN leaves a gap.

        range has the values at the bottom and the top, by default the least and the greatest. fill
        shades the area under the line.
        """
        low, high = map(float, range)
        if not math.isfinite(low) or not math.isfinite(high):
            raise ValueError(f"a graph cannot range from {low} to {high}")
        numbers = [math.nan if value is None else float(value) for value in values]
        geometry = [_rect(area, lcd.Canvas()), (ctypes.c_double * len(numbers))(*numbers),
                    len(numbers), low, high]
        self._shape(lcd.paint_graph, geometry, color, width, wait, fill=fill, smooth=smooth)
