"""A connection to tftd."""

from __future__ import annotations

import array
import collections
import contextlib
import ctypes
import dataclasses
import errno
import functools
import os
import select
import threading
import time
import weakref
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _buffer
from . import _liblcd as lcd
from ._drawing import Area, Drawing, Paint, _check_choice, _int, _rect
from ._waiting import interruptible

if TYPE_CHECKING:
    from PIL.Image import Image

Fit = Literal["contain", "cover", "stretch", "none"]
Format = Literal["rgb565le", "rgb24", "bgra", "rgba"]
Self = TypeVar("Self", bound="Display")


@dataclasses.dataclass(frozen=True)
class Event:
    """A touch in screen coordinates, or "geometry": the screen was reset, so draw again.

    point tells which finger, 0 or 1. pressure is 0 to 255. With events(buttons=True) there are
    also "button_down" and "button_up", which have the button's name in button.
    """

    type: Literal["geometry", "down", "move", "up", "button_down", "button_up"]
    x: int = 0
    y: int = 0
    point: int = 0
    pressure: int = 0
    button: str = ""


def _field_value(field: lcd.Field) -> str | float | bool:
    text: str = field.value.decode(errors="replace")
    if field.type == lcd.FIELD_NUMBER:
        return int(text) if text.lstrip("-").isdigit() else float(text)
    return text == "yes" if field.type == lcd.FIELD_BOOLEAN else text


def _to_rgb(image: Image) -> Image:
    # Pillow's own conversion clips 16-bit grey at 255. Older versions open such a PNG as "I".
    if image.mode.startswith("I;16") or (image.mode == "I" and image.getextrema()[1] > 255):
        image = image.convert("I").point(lambda value: value * (1 / 256))
    transparent = image.mode in ("RGBA", "RGBa", "LA", "PA") or "transparency" in image.info
    mode = "RGBA" if transparent else "RGB"
    return image if image.mode == mode else image.convert(mode)


class Display(Drawing):
    """The screen. Failures raise OSError, with the cause and the way out as its text.

    Threads and forked processes may share one, and Ctrl-C interrupts any wait. It carries on after
    tftd restarts, and what was shown stays on the panel when it is closed. An area is (x, y, width,
    height). A wrong argument raises ValueError.
    """

    def __init__(self, socket: str | os.PathLike[str] | None = None) -> None:
        """With no socket given, it is $TFTD_SOCKET, and then /run/tftd/tftd.sock."""
        self._handle = ctypes.c_void_p()
        self._lock = threading.RLock()
        self._events: collections.deque[Event] = collections.deque()
        self._frame: list[Paint] | None = None  # what has been drawn inside frame()
        self._closing = threading.Event()
        self._wakers: set[int] = set()  # a pipe to each events() that is waiting
        with interruptible(self._closing):
            self._connect(None if socket is None else os.fsencode(socket))
        _displays.add(self)
        self._close = weakref.finalize(self, lcd.close, self._handle)
        self._close.atexit = False  # other exit handlers may still want to draw

    def _connect(self, socket: bytes | None) -> None:
        lcd.connect(socket, self._handle)

    def close(self) -> None:
        """In other threads, events() then ends, and a call that waits for tftd fails."""
        self._closing.set()
        with self._lock:
            self._close()
            for waker in self._wakers:
                os.write(waker, b".")

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextlib.contextmanager
    def _use(self) -> Iterator[ctypes.c_void_p]:
        with self._lock:
            if not self._close.alive:
                raise ValueError("the display is closed")
            with interruptible(self._closing):
                yield self._handle

    @property
    def size(self) -> tuple[int, int]:
        with self._use() as handle:
            canvas = lcd.get_canvas(handle).contents
            return canvas.width, canvas.height

    @property
    def width(self) -> int:
        return self.size[0]

    @property
    def height(self) -> int:
        return self.size[1]

    def _draw(self, paint: Paint, wait: bool) -> None:
        with self._use() as handle:
            if self._frame is not None:
                self._frame.append(paint)
                return
            while True:
                try:
                    lcd.present(handle, paint(lcd.get_canvas(handle).contents), 1)
                    break
                except OSError as error:
                    if error.errno != errno.ESTALE:  # a rotation came first: draw again
                        raise
            if wait:
                lcd.sync(handle)

    @contextlib.contextmanager
    def frame(self, *, wait: bool = True) -> Iterator[None]:
        """Shows all that is drawn in a with block at once, as the block ends, so nothing flickers.

        If anything fails, nothing is shown. Other threads wait for the block.
        """
        paints: list[Paint] = []

        def paint_all(canvas: lcd.Canvas) -> lcd.Rect:
            pixels = ctypes.string_at(canvas.pixels, 2 * canvas.stride * canvas.height)
            try:
                drawn = [paint(canvas) for paint in paints]
            except BaseException:
                ctypes.memmove(canvas.pixels, pixels, len(pixels))
                raise
            return functools.reduce(lcd.unite_rects, drawn, lcd.Rect())

        with self._lock:
            outer, self._frame = self._frame, paints
            try:
                yield
            finally:
                self._frame = outer
            self._draw(paint_all, wait)

    def show(self, image: Image | str | os.PathLike[str], area: Area | None = None, *,
             fit: Fit = "contain", dither: bool = False, pixelated: bool = False,
             wait: bool = True) -> None:
        """Shows a picture of any size in an area, by default the whole screen.

        image is a Pillow image of any mode, the path of a PNG, JPEG, GIF, WebP or BMP file, or
        anything that show_buffer() takes. What is there shows through transparent parts. pixelated
        enlarges to sharp blocks. With wait=False this returns before the panel has the picture, and
        frames that the bus has no time for are dropped. A file is turned as its EXIF data says, but
        Pillow ignores that: see ImageOps.exif_transpose().
        """
        if isinstance(image, (str, os.PathLike)):
            path = os.fsencode(image)
            if b"\0" in path:
                raise ValueError("a path cannot hold a NUL")
            self._place(lcd.draw_image_file, path, area, fit, dither, pixelated, wait)
        elif hasattr(image, "getbands"):
            image = _to_rgb(image)
            self.show_buffer(image.tobytes(), area, size=image.size, fit=fit, dither=dither,
                             pixelated=pixelated, wait=wait,
                             format="rgba" if image.mode == "RGBA" else "rgb24")
        else:
            self.show_buffer(image, area, fit=fit, dither=dither, pixelated=pixelated, wait=wait)

    def show_buffer(self, data: Any, area: Area | None = None, *, format: Format | None = None,
                    size: tuple[int, int] | None = None, stride: int | None = None,
                    fit: Fit = "contain", dither: bool = False, pixelated: bool = False,
                    wait: bool = True) -> None:
        """Shows raw rows from bytes, a numpy array, a pygame surface or any other buffer.

        A buffer with a shape is rows of pixels, and has its own size. A flat one has the area's,
        unless size is given, and stride bytes to a row if its rows are padded. "bgra" has a fourth
        byte that is ignored, and "rgba" is blended. With no format, a surface has its own, an array
        of rows of 3 or 4 bytes a pixel is "rgb24" or "rgba", and anything else is "rgb565le". The
        rest is as for show().
        """
        _check_choice(format or "rgb565le", lcd.FORMATS)
        usual_size = self.size if area is None else area[2:]
        rows = _buffer.read_rows(data, format, size, usual_size, stride)
        frame = lcd.Frame(rows.data, lcd.FORMATS[rows.format][0], *map(_int, rows.size),
                          rows.stride)
        self._place(lcd.draw_frame, frame, area, fit, dither, pixelated, wait)

    def _place(self, draw: Any, source: Any, area: Area | None, fit: Fit, dither: bool,
               pixelated: bool, wait: bool) -> None:
        _check_choice(fit, lcd.FITS)
        flags = (lcd.IMAGE_LETTERBOX | (lcd.IMAGE_DITHER if dither else 0)
                 | (lcd.IMAGE_PIXELATED if pixelated else 0))
        options = lcd.ImageOptions(ctypes.sizeof(lcd.ImageOptions), lcd.FITS.index(fit), flags)

        def paint(canvas: lcd.Canvas) -> lcd.Rect:
            drawn = lcd.Rect()
            draw(canvas, _rect(area, canvas), source, options, drawn)
            return drawn

        self._draw(paint, wait)

    def sync(self) -> None:
        """Waits until everything shown is on the panel."""
        with self._use() as handle:
            lcd.sync(handle)

    def _fetch_pixels(self, fetch: Any, area: Area | None) -> array.array[int]:
        with self._use() as handle:
            canvas = lcd.get_canvas(handle).contents
            rect = _rect(area, canvas)
            # tftd refuses an area larger than the screen, so it needs no room.
            count = min(rect.width * rect.height, canvas.width * canvas.height)
            pixels = array.array("H", bytes(2 * count))
            fetch(handle, rect, pixels.buffer_info()[0])
            return pixels

    def read_pixels(self, area: Area | None = None) -> array.array[int]:
        """RGB565 values, row by row, read from the panel's own memory."""
        return self._fetch_pixels(lcd.read_pixels, area)

    def copy_pixels(self, area: Area | None = None) -> array.array[int]:
        """The same from tftd's record, which is quick and works on write-only panels."""
        return self._fetch_pixels(lcd.copy_picture, area)

    def _report(self, fetch: Any) -> dict[str, Any]:
        report = lcd.Report()
        with self._use() as handle:
            fetch(handle, report)
            return {field.name.decode(): _field_value(field)
                    for field in report.fields[:report.count]}

    def info(self) -> dict[str, Any]:
        """The panel, the bus and the settings in force, as "ili-cli info --json" gives them."""
        return self._report(lcd.get_info)

    def stats(self) -> dict[str, Any]:
        """Counters since tftd started."""
        return self._report(lcd.get_stats)

    def set_rotation(self, degrees: int) -> None:
        """0, 90, 180 or 270, clockwise from the module's usual portrait."""
        with self._use() as handle:
            lcd.set_rotation(handle, _int(degrees))

    def set_power(self, on: bool) -> None:
        """Off puts the panel to sleep and the backlight out. The picture is kept."""
        with self._use() as handle:
            lcd.set_power(handle, bool(on))

    def set_backlight(self, percent: int) -> None:
        with self._use() as handle:
            lcd.set_backlight(handle, _int(percent))

    def fileno(self) -> int:
        """Starts listening, and gives a descriptor that is readable when events(0) has work."""
        fd = ctypes.c_int()
        with self._use() as handle:
            lcd.get_event_fd(handle, fd)
        return fd.value

    def events(self, timeout: float | None = None, *, buttons: bool = False) -> Iterator[Event]:
        """Yields events as they come, for ever or for timeout seconds; 0 gives those waiting.

        After buttons=True, the board's buttons send events too, until the display is closed.
        """
        if buttons:
            with self._use() as handle:
                lcd.subscribe(handle, lcd.SUBSCRIBE_BUTTONS)
        deadline = None if timeout is None else time.monotonic() + timeout
        return self._read_events(self.fileno(), deadline)

    def _read_events(self, fd: int, deadline: float | None) -> Iterator[Event]:
        def keep(pointer: Any, _: object) -> None:
            event = pointer.contents
            if event.type < len(lcd.EVENT_TYPES):
                self._events.append(Event(lcd.EVENT_TYPES[event.type], event.x, event.y,
                                          event.point, event.pressure, event.button.decode()))

        handler = lcd.EventHandler(keep)
        while True:
            with self._lock:
                if self._closing.is_set():
                    return
                with self._use() as handle:
                    lcd.dispatch(handle, handler, None)
            while self._events:
                yield self._events.popleft()
            left = None if deadline is None else deadline - time.monotonic()
            if left is not None and left <= 0:
                return
            self._await(fd, left)

    def _await(self, fd: int, seconds: float | None) -> None:
        """Sleeps until fd is readable, the time is up, or the display is closed."""
        woken, waker = os.pipe()
        try:
            with self._lock:
                self._wakers.add(waker)
            readable = select.poll()
            for each in fd, woken:
                readable.register(each, select.POLLIN)
            if not self._closing.is_set():
                readable.poll(None if seconds is None else seconds * 1000)
        finally:
            with self._lock:
                self._wakers.discard(waker)
            os.close(woken)
            os.close(waker)


def _forget_other_threads() -> None:
    """A forked child has only the thread that forked, so no other will release a lock."""
    for display in _displays:
        display._lock = threading.RLock()
        display._wakers = set()


_displays: weakref.WeakSet[Display] = weakref.WeakSet()
os.register_at_fork(after_in_child=_forget_other_threads)
