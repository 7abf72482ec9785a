"""The part of lcd.h that this package uses."""

import ctypes
import shutil
import sysconfig
from collections.abc import Iterator
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint, c_uint16, c_void_p
from pathlib import Path
from typing import Any, Final

SONAME = "liblcd.so.1"

ALIGNS = ("left", "center", "right")
FITS = ("contain", "cover", "stretch", "none")
FORMATS = {"rgb565le": (0, 2), "rgb24": (1, 3), "bgra": (2, 4), "rgba": (3, 4)}  # value, bytes
EVENT_TYPES: Final = ("geometry", "down", "move", "up", "button_down", "button_up")
SUBSCRIBE_BUTTONS = 1
SHAPE_FLAGS = {"fill": 1, "smooth": 2, "round": 4}
TEXT_BACKGROUND, TEXT_WRAP, TEXT_ELLIPSIS = 1, 2, 8
WAIT_ABSENT, WAIT_SILENT, WAIT_PANEL, WAIT_OVER = range(4)
FIELD_NUMBER, FIELD_BOOLEAN = 1, 2
IMAGE_DITHER, IMAGE_LETTERBOX, IMAGE_PIXELATED = 1, 4, 8
LAYER_HIDDEN, LAYER_COLOR_KEY, LAYER_TOUCH = 1, 2, 4


class Rect(ctypes.Structure):
    _fields_ = [("x", c_int), ("y", c_int), ("width", c_int), ("height", c_int)]


class Point(ctypes.Structure):
    _fields_ = [("x", c_int), ("y", c_int)]


class ShapeStyle(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("line_width", c_int), ("flags", c_uint), ("color", c_uint16),
                ("reserved", c_uint16 * 3)]


class TextStyle(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("font", c_void_p), ("color", c_uint16),
                ("background", c_uint16), ("flags", c_uint), ("scale", c_int), ("align", c_int),
                ("missing", c_void_p)]


class Canvas(ctypes.Structure):
    _fields_ = [("pixels", c_void_p), ("width", c_int), ("height", c_int), ("stride", c_int)]


class Field(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("value", c_char_p), ("type", c_int)]


class Report(ctypes.Structure):
    _fields_ = [("fields", POINTER(Field)), ("count", c_size_t)]


class Event(ctypes.Structure):
    _fields_ = [("type", c_int), ("x", c_int), ("y", c_int), ("point", c_int), ("pressure", c_int),
                ("raw_x", c_int), ("raw_y", c_int), ("button", ctypes.c_char * 24)]


class Frame(ctypes.Structure):
    _fields_ = [("data", c_char_p), ("format", c_int), ("width", c_int), ("height", c_int),
                ("stride", c_size_t)]


class ImageOptions(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("fit", c_int), ("flags", c_uint), ("background", c_uint16),
                ("reserved", c_uint16 * 3)]


class Layer(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("name", c_char_p), ("box", Rect), ("z", c_int),
                ("transparency", c_int), ("lifetime_ms", c_int), ("flags", c_uint),
                ("color_key", c_uint16), ("reserved", c_uint16 * 3)]


# The handler's first argument alone. A C function may be given more arguments than it reads.
WaitHandler = ctypes.CFUNCTYPE(c_int, c_int)
EventHandler = ctypes.CFUNCTYPE(None, POINTER(Event), c_void_p)


def _candidates() -> Iterator[str]:
    """The loader's cache does not know a library freshly installed outside /usr."""
    hint = Path(__file__).with_name("libdir")  # meson leaves it; pip does not
    if hint.exists():
        yield str(Path(hint.read_text().rstrip("\n"), SONAME))
    yield SONAME
    tool = Path(shutil.which("ili-cli") or "/usr/local/bin/ili-cli").resolve()
    for folder in f"lib/{sysconfig.get_config_var('MULTIARCH')}", "lib", "lib64":
        yield str(tool.parent.parent / folder / SONAME)


def _load() -> ctypes.CDLL:
    failures = {}
    for candidate in _candidates():
        try:
            return ctypes.CDLL(candidate)
        except OSError as error:
            failures[candidate] = error
    raise ImportError(f"{failures[SONAME]}; install tftd, which brings liblcd, or name that "
                      "library's folder in LD_LIBRARY_PATH")


_library = _load()


def _bind(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(_library, "lcd_" + name)
    function.restype = result
    function.argtypes = arguments
    return function


def _raise_failure(result: int, *_: Any) -> int:
    if result < 0:
        raise OSError(-result, last_error().decode(errors="replace"))
    return result


def _bind_fallible(name: str, *arguments: Any) -> Any:
    function = _bind(name, c_int, *arguments)
    function.errcheck = _raise_failure
    return function


def _bind_shape(name: str, *geometry: Any) -> Any:
    return _bind_fallible(name, POINTER(Canvas), *geometry, POINTER(ShapeStyle), POINTER(Rect))


last_error = _bind("last_error", c_char_p)
connect = _bind_fallible("open", c_char_p, POINTER(c_void_p))
close = _bind("close", None, c_void_p)
set_wait_handler = _bind("set_wait_handler", None, c_void_p, c_void_p)
get_canvas = _bind("get_canvas", POINTER(Canvas), c_void_p)
present = _bind_fallible("present", c_void_p, POINTER(Rect), c_size_t)
sync = _bind_fallible("sync", c_void_p)
read_pixels = _bind_fallible("read_pixels", c_void_p, Rect, c_void_p)
copy_picture = _bind_fallible("copy_picture", c_void_p, Rect, c_void_p)
set_rotation = _bind_fallible("set_rotation", c_void_p, c_int)
set_power = _bind_fallible("set_power", c_void_p, c_int)
set_backlight = _bind_fallible("set_backlight", c_void_p, c_int)
get_info = _bind_fallible("get_info", c_void_p, POINTER(Report))
get_stats = _bind_fallible("get_stats", c_void_p, POINTER(Report))
open_layer = _bind_fallible("open_layer", c_char_p, POINTER(Layer), POINTER(c_void_p))
get_layer = _bind_fallible("get_layer", c_void_p, POINTER(Layer))
set_layer = _bind_fallible("set_layer", c_void_p, POINTER(Layer))
remove_layer = _bind_fallible("remove_layer", c_void_p)
get_event_fd = _bind_fallible("get_event_fd", c_void_p, POINTER(c_int))
subscribe = _bind_fallible("subscribe", c_void_p, c_uint)
dispatch = _bind_fallible("dispatch", c_void_p, EventHandler, c_void_p)
parse_color = _bind_fallible("parse_color", c_char_p, POINTER(c_uint16))
fill_rect = _bind("fill_rect", Rect, POINTER(Canvas), Rect, c_uint16)
unite_rects = _bind("unite_rects", Rect, Rect, Rect)
paint_line = _bind_shape("paint_line", Point, Point)
paint_rect = _bind_shape("paint_rect", Rect, c_int)
paint_circle = _bind_shape("paint_circle", Point, c_int)
paint_triangle = _bind_shape("paint_triangle", POINTER(Point))
paint_arc = _bind_shape("paint_arc", Point, c_int, c_double, c_double)
paint_graph = _bind_shape("paint_graph", Rect, POINTER(c_double), c_size_t, c_double, c_double)
font_open = _bind_fallible("font_open", c_char_p, c_int, POINTER(c_void_p))
font_close = _bind("font_close", None, c_void_p)
draw_text = _bind_fallible("draw_text", POINTER(Canvas), c_int, c_int, c_char_p,
                           POINTER(TextStyle), POINTER(Rect))
draw_text_box = _bind_fallible("draw_text_box", POINTER(Canvas), Rect, c_char_p,
                               POINTER(TextStyle), POINTER(Rect))
measure_text = _bind_fallible("measure_text", c_char_p, POINTER(TextStyle), c_int, POINTER(c_int),
                              POINTER(c_int))
draw_image_file = _bind_fallible("draw_image_file", POINTER(Canvas), Rect, c_char_p,
                                 POINTER(ImageOptions), POINTER(Rect))
draw_frame = _bind_fallible("draw_frame", POINTER(Canvas), Rect, POINTER(Frame),
                            POINTER(ImageOptions), POINTER(Rect))
