"""Finds the rows of pixels in a buffer, or refuses one whose layout is ambiguous."""

from __future__ import annotations

import array
import sys
from typing import Any, NamedTuple

from . import _liblcd as lcd

Size = tuple[int, int]

SDL_ROW_ALIGNMENT = 4

# The bytes of a pixel and its masks of red, green and blue, as pygame gives them.
SURFACE_FORMATS = {
    (2, 0xF800, 0x07E0, 0x001F): "rgb565le",
    (3, 0x0000FF, 0x00FF00, 0xFF0000): "rgb24",
    (4, 0xFF0000, 0x00FF00, 0x0000FF): "bgra",
    (4, 0x0000FF, 0x00FF00, 0xFF0000): "rgba",
}


class Rows(NamedTuple):
    data: bytes
    size: Size
    stride: int
    format: str


def _surface_of(data: Any) -> Any:
    """pygame's buffers are flat, or have their columns first, but they name their surface."""
    surface = getattr(data, "parent", data)
    return surface if hasattr(surface, "get_pitch") else None


def _surface_rows(surface: Any, format: str | None) -> Rows:
    red, green, blue, alpha = (mask & 0xFFFFFFFF for mask in surface.get_masks())
    own = SURFACE_FORMATS.get((surface.get_bytesize(), red, green, blue))
    if format is None and (own in (None, "rgba") or alpha):
        # Only a program that has imported pygame can have a surface.
        blends = bool(alpha)
        data = sys.modules["pygame"].image.tostring(surface, "RGBA" if blends else "RGB")
        return Rows(data, surface.get_size(), 0, "rgba" if blends else "rgb24")
    if own is None or format not in (None, own):
        raise ValueError(f"the surface's pixels are not {format}; leave out format")
    return Rows(surface.get_buffer().raw, surface.get_size(), surface.get_pitch(), own)


def _format_of(view: memoryview) -> str:
    """The channels of an array are taken in the order that Pillow and numpy's users give them."""
    if view.ndim == 3 and view.itemsize == 1 and view.shape:
        return {3: "rgb24", 4: "rgba"}.get(view.shape[2], "rgb565le")
    return "rgb565le"


def _bytes_of(view: memoryview, format: str) -> bytes:
    """Follows the buffer's strides."""
    if view.format[-1] not in "bBchHiIlLqQ":
        raise ValueError(f"a buffer of {view.format!r} does not hold pixels; use whole numbers")
    if view.format[0] not in ">!" or view.itemsize == 1:
        return view.tobytes()
    if format != "rgb565le" or view.itemsize != 2:
        raise ValueError(f"{format} cannot be read from big-endian numbers; use bytes")
    pixels = array.array("H", view.tobytes())
    pixels.byteswap()
    return pixels.tobytes()


def _shaped_rows(view: memoryview, format: str, expected: Size) -> Rows | None:
    """Gives None for a buffer whose shape says nothing of rows."""
    shape = view.shape or ()
    pixel_size = lcd.FORMATS[format][1]
    if len(shape) < 2 or not view.nbytes:
        return None
    height, stride = shape[0], view.nbytes // shape[0]
    is_list = height == 1 or stride in (pixel_size, view.itemsize)
    if is_list and view.nbytes == expected[0] * expected[1] * pixel_size:
        return None
    if stride == shape[1] * pixel_size:
        return Rows(_bytes_of(view, format), (shape[1], height), stride, format)
    if shape[1:] == (stride,) and height == expected[1] and stride >= expected[0] * pixel_size:
        return Rows(_bytes_of(view, format), expected, stride, format)
    raise ValueError(f"a buffer of shape {shape} with {view.itemsize}-byte items is not rows of "
                     f"{format}, which has {pixel_size} bytes a pixel; check format")


def _flat_rows(data: bytes, format: str, size: Size, stride: int | None) -> Rows:
    width, height = size
    row_size = width * lcd.FORMATS[format][1]
    if stride is None:
        padded = row_size + -row_size % SDL_ROW_ALIGNMENT
        stride = padded if len(data) == padded * height else row_size
    if stride < row_size:
        raise ValueError(f"a stride of {stride} bytes is too short for {width} {format} pixels")
    # The last row need not be padded.
    if not stride * (height - 1) + row_size <= len(data) <= stride * height:
        raise ValueError(f"a {width}x{height} {format} frame has {stride * height} bytes, not "
                         f"{len(data)}; check size, format and stride")
    return Rows(data, size, stride, format)


def read_rows(data: Any, format: str | None, size: Size | None, usual_size: Size,
              stride: int | None) -> Rows:
    """usual_size stands in for size where the buffer has none of its own."""
    surface = _surface_of(data)
    if surface is not None:
        rows = _surface_rows(surface, format)
    else:
        view = memoryview(data)
        format = format or _format_of(view)
        rows = (_shaped_rows(view, format, size or usual_size)
                or _flat_rows(data if isinstance(data, bytes) else _bytes_of(view, format),
                              format, size or usual_size, stride))
    if (size and tuple(size) != tuple(rows.size)) or stride not in (None, rows.stride):
        raise ValueError(f"the buffer is {rows.size[0]}x{rows.size[1]} with {rows.stride} bytes "
                         "to a row by its own shape; leave out size and stride")
    return rows
