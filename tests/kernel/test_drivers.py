"""
The kernel's own display drivers on the simulated panel. They are the only judge of the simulator
that we did not write, and they say what an old overlay's angles mean.
"""

import re
from dataclasses import dataclass

import numpy as np
import pytest

import drivers
from drivers import Overlay
from harness import ILI_CLI, Daemon, noise, run
from wiring import plugged_in

pytestmark = pytest.mark.xdist_group("pc")

ANGLES = (0, 90, 180, 270)
CLOCKWISE, ANTICLOCKWISE = ANGLES, (0, 270, 180, 90)
LANDSCAPE, UPSIDE_DOWN = (270, 180, 90, 0), (180, 90, 0, 270)

# Where these drivers break the simulator's rules. Any of them may do the first two.
LIT_EARLY = "the display came on showing memory that was never written"
# Several wait less than the datasheets ask. Which of them shows it depends on the guest's speed.
HURRIES = "the wait between"
WIDE_WINDOW = "the window's (columns|pages) .* are not a range"
USES_JUNK = "still held junk from the reset"
OVERRUNS = "a pixel was written past the window's end"


@dataclass(frozen=True)
class Case:
    overlay: Overlay
    hardware: dict  # the simulator's settings
    turns: tuple  # for each of ANGLES, how far the picture turns clockwise; None if not tried
    excused: tuple = ()
    line: str = ""  # of config.txt, which gives the panel to this driver


def module(controller, traits):
    """Every trait is named, or tftd's simulator would take it from the settings under test."""
    order = "rgb" if controller in ("hx8357d", "st7735", "st7789v") else "bgr"
    return {"controller": controller, "color_order": order, "invert": "no", "offset": "0,0",
            **traits}


def drm(device, controller, turns, *excused, bus="spi", line="", **hardware):
    return Case(Overlay(device, bus), module(controller, hardware), turns,
                (WIDE_WINDOW, *excused), line)


def fbtft(name, controller, turns, *excused, bus="spi", line="", hardware=None, **properties):
    device = name if name == "ili9341" else f"fb_{name}"
    return Case(Overlay(device, bus, {"buswidth": 8, **properties}),
                module(controller, hardware or {}), turns, excused,
                line and f"fbtft,spi0-0,{line},dc_pin=24,reset_pin=25")


def only(angle, turn):
    return tuple(turn if other == angle else None for other in ANGLES)


def strip(width):
    """Each byte on an 8080 bus is a dozen requests to the host, so that glass is small."""
    return {"size": f"{width}x4"}


SMALL = {"size": "128x160"}
SQUARE = {"size": "128x128", "variant": "128x160"}

CASES = [
    drm("yx240qv29", "ili9341", CLOCKWISE, line="pitft28-resistive,drm"),
    drm("mi0283qt", "ili9341", LANDSCAPE, line="watterott-display,drm"),
    drm("mi0283qt", "ili9341", only(0, 270), bus="spi3"),
    drm("yx350hv15", "hx8357d", CLOCKWISE, line="pitft35-resistive,drm"),
    drm("rpi-lcd-35", "ili9486", LANDSCAPE, bus="waveshare", line="piscreen,drm"),
    drm("nhd-1.8-128160EF", "ili9163", only(90, 270), **SMALL),
    drm("jd-t18003-t01", "st7735", ANTICLOCKWISE, line="adafruit-st7735r", **SMALL),
    drm("v220hf01a-t", "ili9225", only(90, 270), USES_JUNK, OVERRUNS),

    fbtft("ili9340", "ili9341", ANTICLOCKWISE, bgr=1, line="ili9340,bgr"),
    fbtft("ili9341", "ili9341", ANTICLOCKWISE, bgr=1, line="ili9341,bgr"),
    fbtft("ili9341", "ili9341", only(90, 270), bgr=1, bus="spi3", buswidth=9),
    fbtft("ili9486", "ili9486", UPSIDE_DOWN, bgr=1, bus="waveshare", regwidth=16, line="piscreen"),
    fbtft("ili9481", "ili9481", UPSIDE_DOWN, bgr=1, bus="waveshare", regwidth=16,
          line="ili9481,bgr,regwidth=16"),
    fbtft("hx8357d", "hx8357d", CLOCKWISE, bgr=1, line="hx8357d,bgr"),
    fbtft("st7789v", "st7789v", ANTICLOCKWISE, hardware={"invert": "yes"}, line="st7789v"),
    fbtft("st7735r", "st7735", ANTICLOCKWISE, hardware=SMALL, line="st7735r"),
    fbtft("s6d02a1", "st7735", ANTICLOCKWISE, hardware=SMALL, line="s6d02a1"),
    # It always draws at the origin of a memory that is taller than the glass.
    fbtft("ili9163", "ili9163", (180, 270, None, None), WIDE_WINDOW, bgr=1,
          hardware={**SQUARE, "offset": "0,32"}, line="ili9163,bgr"),
    fbtft("ili9163", "ili9163", (None, None, 0, 90), WIDE_WINDOW, bgr=1,
          hardware=SQUARE, line="ili9163,bgr"),
    fbtft("ili9320", "ili9320", ANTICLOCKWISE, bgr=1, startbyte=0x70, line="hy28a"),
    fbtft("ili9325", "ili9325", ANTICLOCKWISE, bgr=1, startbyte=0x70, line="hy28b"),
    fbtft("ssd1289", "ssd1289", ANTICLOCKWISE, USES_JUNK, bgr=1, line="ssd1289,bgr"),
    fbtft("hx8347d", "hx8347d", (90, 180, 270, 0), bgr=1, line="hx8347d,bgr"),
    fbtft("hx8347d", "hx8347d", only(90, 180), bgr=1, startbyte=0x70,
          hardware={"variant": "start-byte"}),

    fbtft("ili9340", "ili9341", only(0, 0), bgr=1, bus="8080", height=4, hardware=strip(240)),
    fbtft("ili9486", "ili9486", only(180, 0), bgr=1, bus="8080", height=4, hardware=strip(320)),
    fbtft("ili9325", "ili9325", only(0, 0), bgr=1, bus="8080", height=4, hardware=strip(240)),
    fbtft("ssd1289", "ssd1289", only(0, 0), USES_JUNK, bgr=1, bus="8080", height=4, buswidth=16,
          hardware=strip(240)),
]


@pytest.fixture(scope="module", autouse=True)
def loaded(pc):
    pc.run("modprobe bochs")  # which keeps the console, so that nothing else draws on the panel
    drivers.load(pc)
    yield
    assert not pc.kernel_faults()


def glass_under_the_kernel(pc, case, angle):
    """Gives a picture of the size that the driver offers, and how it shows."""
    overlay = case.overlay
    with plugged_in(pc, overlay.bus, **overlay.pins, **case.hardware) as sim:
        try:
            with drivers.bound(pc, overlay, angle) as device:
                picture = noise(device.width, device.height)
                file = pc.share(f"noise-{device.width}x{device.height}-{device.bits}",
                                device.encode(picture))
                pc.run(f"dd if={file} of={device.path} bs=1M conv=fsync status=none")
                pc.settle()
                glass = sim.glass()
        finally:
            pc.settle()
            violations = sim.violations()
            sim.command("clear-violations")
    excused = re.compile("|".join([LIT_EARLY, HURRIES, *case.excused]))
    assert not (unexcused := [text for text in violations if not excused.search(text)]), unexcused
    return picture, glass


def glass_under_tftd(folder, case, angle, picture, size):
    """With the settings that setup takes from the overlay's line, on the same module."""
    hardware = {"bus": case.overlay.bus, "size": size, **case.hardware}
    daemon = Daemon(folder, {"bus.type": "sim",
                             **{f"sim.{key}": value for key, value in hardware.items()}})
    (folder / "config.txt").write_text(f"dtoverlay={case.line},rotate={angle}\n")
    daemon.config.write_text(
        run(ILI_CLI, "setup", "--print", "--from", folder / "config.txt").stdout)
    try:
        daemon.start().cli("stream", input=picture.tobytes())
        return daemon.sim.glass()
    finally:
        daemon.stop()


@pytest.mark.parametrize("case, angle, turn", [
    pytest.param(case, angle, turn, id=f"{case.overlay.device}-{case.overlay.bus}-{angle}")
    for case in CASES for angle, turn in zip(ANGLES, case.turns) if turn is not None])
def test_the_picture_is_exact_and_tftd_shows_the_same(pc, tmp_path, case, angle, turn):
    picture, glass = glass_under_the_kernel(pc, case, angle)
    assert np.array_equal(glass, np.rot90(picture, -turn // 90))
    if case.line:
        size = "{1}x{0}".format(*glass.shape)
        assert np.array_equal(glass_under_tftd(tmp_path, case, angle, picture, size), glass)
