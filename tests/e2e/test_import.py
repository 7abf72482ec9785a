"""ili-cli setup --from: the picture comes out as the kernel's driver showed it."""

import configparser
import re
from dataclasses import replace

import numpy as np
import pytest
from cards import STOCK, Card
from harness import ILI_CLI, noise, run
from modules import MODULES, MV, NO_SDO, RED, SMALL, Module
from touchscreen import listening

# The address modes that the kernel's drivers send for rotate = 0, 90, 180 and 270.
ILI9341 = 0x40, 0xE0, 0x80, 0x20
ILI9486 = 0x80, 0x20, 0x40, 0xE0
ST7789V = 0x00, 0xA0, 0xC0, 0x60
HX8357D = 0xC0, 0xA0, 0x00, 0x60
ST7735R = 0xC0, 0x60, 0x00, 0xA0
PISCREEN_DRM = 0xE0, 0x80, 0x20, 0x40
PITFT_DRM = 0x40, 0x20, 0x80, 0xE0
MI0283QT = 0xE0, 0x80, 0x20, 0x40
ILI9163 = 0x00, 0x60, 0xC0, 0xA0
HX8347D = 0x60, 0xC0, 0xA0, 0x00
ILI932X = 0x00, 0xA0, 0xC0, 0x60  # as the address modes that do what its entry modes do
MZ61581 = tuple(mode ^ 0x40 for mode in ST7735R)  # its init reverses the columns

# The board, its driver, and the angle that its vendor's script writes.
OVERLAYS = {
    "waveshare35a": ("waveshare-3.5-a", ILI9486, None),
    "waveshare35b": ("waveshare-3.5-b", ILI9486, None),
    "waveshare35b-v2": ("waveshare-3.5-b-v2", ILI9486, None),
    "waveshare35c": ("waveshare-3.5-c", ILI9486, 90),
    "waveshare4c": ("waveshare-4-c", ILI9486, 90),
    "mhs395": ("goodtft-mhs-4.0", ILI9486, 90),
    "waveshare32b": ("waveshare-3.2-b", ILI9341, 270),
    "waveshare32c": ("waveshare-3.2-c", ILI9341, 270),
    "mhs32": ("goodtft-mhs-3.2", ILI9341, 270),
    "waveshare28-v2": ("waveshare-2.8-a-v2", ST7789V, 270),
    "tft35a": ("goodtft-3.5", ILI9486, 90),
    "mhs35": ("goodtft-mhs-3.5", ILI9486, 90),
    "mhs35ips": ("goodtft-mhs-3.5-ips", ILI9486, 90),
    "tft9341": ("goodtft-2.8", ILI9341, 270),
    "pitft22": ("pitft-2.2", ILI9341, None),
    "pitft28-resistive": ("pitft-2.8-resistive", ILI9341, None),
    "pitft24rv2": ("pitft-2.4-v2", PITFT_DRM, None),
    "pitft28-capacitive": ("pitft-2.8-capacitive", ILI9341, None),
    "pitft35-resistive": ("pitft-3.5", HX8357D, None),
    "drm-minipitft114": ("mini-pitft-1.14", ST7789V, 0),
    "drm-minipitft13": ("mini-pitft-1.3", ST7789V, None),
    "drm-tftbonnet13": ("tft-bonnet-1.3", ST7789V, None),
    "piscreen": ("piscreen", ILI9486, None),
    "rpi-display": ("rpi-display", ILI9341, None),
    "mz61581": ("tontec-mz61581", MZ61581, None),
    "watterott-display": ("rpi-display", ILI9341, None),
    "media-center": ("media-center-hat", ILI9341, None),
    "adafruit18": ("adafruit-1.8", ST7735R, None),
    "adafruit-st7735r": ("adafruit-1.8", ST7735R, None),
    "sainsmart18": ("sainsmart-1.8", ST7735R, None),
    "piscreen2r": ("piscreen-2r", ILI9486, None),
    "tinylcd35": ("tinylcd-3.5", ILI9341, None),
    "hy28a": ("hy28a", ILI932X, None),
    "hy28b": ("hy28b", ILI932X, None),
    "hy28b-2017": ("hy28b", ILI932X, None),
    "gc9a01": ("waveshare-1.28", ILI9341, None),
    "mhs24": ("goodtft-mhs-2.4", ILI9341, None),
    "mhs35b": ("goodtft-mhs-3.5-b", ILI9486, 90),
    "mis35": ("goodtft-mis-3.5", ILI9486, 90),
    "tft7789": ("goodtft-nano-2.4", ST7789V, 90),
}


def imported(folder, text, *options, status=0):
    path = folder / "config.txt"
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return run(ILI_CLI, "setup", "--from", path, "--print", *options, status=status)


def settings_of(result):
    parser = configparser.ConfigParser()
    parser.read_string(result.stdout)
    return {f"{section}.{key}": value for section in parser.sections()
            for key, value in parser[section].items()}


def assert_has(result, settings):
    """settings is a text of KEY=VALUE, in which a key may leave out its section."""
    found = settings_of(result)
    for key, value in (word.split("=") for word in settings.split()):
        assert [found[name] for name in found if f".{name}".endswith(f".{key}")] == [value], key


def start_on(make_daemon, result, module):
    """Runs the imported configuration on a module that is built without regard to it."""
    hardware = {f"sim.{key}": value for key, value in module.hardware().items()}
    assert settings_of(result)["bus.type"] == module.bus
    daemon = make_daemon({"bus.type": "sim", "touch.uinput": "no", **hardware})
    daemon.config.write_text(result.stdout)
    return daemon.start()


def assert_shown_as_before(make_daemon, result, module):
    daemon = start_on(make_daemon, result, module)
    picture = noise(*module.picture_size())
    daemon.cli("stream", input=picture.tobytes())
    assert np.array_equal(daemon.sim.glass(), module.glass(picture))
    return daemon


def firmware(*commands):
    return b"MIPI DBI" + bytes(7) + b"\1" + b"".join(
        bytes([command, len(parameters), *parameters]) for command, *parameters in commands)


@pytest.mark.parametrize("overlay", OVERLAYS)
def test_an_overlay_as_its_vendor_writes_it_is_its_board(make_daemon, tmp_path, overlay):
    name, _, angle = OVERLAYS[overlay]
    line = f"dtoverlay={overlay}" + ("" if angle is None else f":rotate={angle}")
    result = imported(tmp_path, f"{STOCK}dtparam=spi=on\n{line}\n")
    assert settings_of(result) == settings_of(run(ILI_CLI, "setup", "--print", name))
    assert_shown_as_before(make_daemon, result, MODULES[name])


def test_each_overlay_turns_as_its_driver_does(tmp_path):
    """The pictures of one board for each driver are checked below."""
    turns = {}
    for overlay, (_, modes, _) in OVERLAYS.items():
        rotations = [settings_of(imported(tmp_path, f"dtoverlay={overlay},rotate={angle}"))
                     .get("panel.rotation", "0") for angle in (0, 90)]
        assert turns.setdefault(modes, rotations) == rotations, overlay


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
@pytest.mark.parametrize("line, module, modes", [
    ("tft35a", MODULES["goodtft-3.5"], ILI9486),
    ("tft9341", MODULES["goodtft-2.8"], ILI9341),
    ("drm-minipitft114", MODULES["mini-pitft-1.14"], ST7789V),
    ("pitft35-resistive,drm", MODULES["pitft-3.5"], HX8357D),
    ("pitft22,drm", MODULES["pitft-2.2"], PITFT_DRM),
    ("piscreen,drm", MODULES["piscreen"], PISCREEN_DRM),
    ("watterott-display,drm", MODULES["rpi-display"], MI0283QT),
    ("fbtft,hx8347d,bgr,dc_pin=24,reset_pin=25", replace(RED, controller="hx8347d"), HX8347D),
    ("mz61581", MODULES["tontec-mz61581"], MZ61581),
    ("fbtft,sainsmart18,dc_pin=24,reset_pin=25",
     Module("st7735", "spi", 24, 25, None, "128x160", "rgb", 0), ST7735R),
], ids=lambda value: value if isinstance(value, str) else "")
def test_rotate_is_read_as_the_driver_read_it(make_daemon, tmp_path, line, module, modes, angle):
    result = imported(tmp_path, f"dtoverlay={line}\ndtparam=rotate={angle}\n")
    assert_shown_as_before(make_daemon, result, replace(module, address_mode=modes[angle // 90]))


@pytest.mark.parametrize("parameters, module", [
    ("ili9341,bgr,rotate=90", replace(RED, address_mode=0xE0)),
    ("ili9340,rotate=270", replace(RED, color_order="rgb", address_mode=0x20)),
    ("adafruit28", RED),
    ("mi0283qt-9a", replace(RED, bus="spi3", dc=None)),
    ("piscreen,rotate=90", replace(RED, controller="ili9486", bus="waveshare", size="320x480",
                                   address_mode=0x20)),
    ("hx8357d,bgr,rotate=90", replace(RED, controller="hx8357d", size="320x480", color_order="rgb",
                                      address_mode=0xA0)),
    ("st7789v,width=240,height=240,rotate=270", replace(SMALL, dc=24, reset=25, size="240x240",
                                                        address_mode=0x60)),
    ("ili9481,bgr,rotate=90", replace(RED, controller="ili9481", size="320x480",
                                      address_mode=0x20)),
    ("nokia5110", replace(RED, controller="ili9163", size="128x128", offset="0,32",
                          address_mode=0x00)),
    ("hy28a", replace(RED, controller="ili9320", dc=None, address_mode=0)),
    ("hy28b,rotate=90", replace(RED, controller="ili9325", dc=None, address_mode=0xA0)),
    ("ili9163,rotate=90", replace(RED, controller="ili9163", size="128x128", offset="0,32",
                                  address_mode=ILI9163[1])),
    ("ili9163,rotate=270", replace(RED, controller="ili9163", size="128x128",
                                   address_mode=ILI9163[3])),
    ("mi0283qt-2,rotate=270", replace(RED, controller="hx8347d", dc=None, address_mode=0x00,
                                      more=(("variant", "start-byte"),))),
    ("sainsmart32_spi,rotate=180", replace(RED, controller="ssd1289", address_mode=0xC0)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_fbtft(make_daemon, tmp_path, parameters, module):
    pins = "reset_pin=25,led_pin=18" + ",dc_pin=24" * (module.dc is not None)
    result = imported(tmp_path, f"dtoverlay=fbtft,spi0-0,{parameters}\ndtparam={pins}\n")
    daemon = assert_shown_as_before(make_daemon, result, module)
    assert daemon.sim.command("backlight") == "1"


def test_fbtfts_bus_is_carried_over(tmp_path):
    settings = settings_of(imported(
        tmp_path, "dtoverlay=fbtft,spi1-2,st7789v,dc_pin=0x18,reset_pin=031,cpol,cpha=on\n"
                  "dtparam=speed=12500000\n"))
    assert [settings[f"bus.{key}"] for key in ("device", "dc", "reset", "mode", "speed_hz")] == [
        "/dev/spidev1.2", "24", "25", "3", "12500000"]


# Adafruit's installer writes these, for rotations of 0, 90, 180 and 270.
@pytest.mark.parametrize("name, mode, area", [
    ("mini-pitft-1.3", 0x00, "width=240,height=240"),
    ("mini-pitft-1.3", 0xA0, "width=240,height=240,x-offset=80"),
    ("mini-pitft-1.3", 0xC0, "width=240,height=240,y-offset=80"),
    ("tft-bonnet-1.3", 0x60, "width=240,height=240"),
    ("mini-pitft-1.14", 0x00, "width=136,height=240,x-offset=52,y-offset=40"),
    ("mini-pitft-1.14", 0xA0, "width=240,height=136,y-offset=52,x-offset=40"),
])
def test_mipi_dbi_spi_as_adafruit_sets_it_up(make_daemon, tmp_path, name, mode, area):
    module = replace(MODULES[name], address_mode=mode)
    (tmp_path / "ada.bin").write_bytes(firmware(
        [0x01], [0, 150], [0x11], [0x3A, 0x55], [0x36, 0x08], [0x21], [0x36, mode], [0x29]))
    result = imported(tmp_path, "dtoverlay=mipi-dbi-spi,spi0-0,speed=40000000\n"
                                "dtparam=compatible=ada\\0panel-mipi-dbi-spi\n"
                                f"dtparam={area}\n"
                                f"dtparam=dc-gpio=25,backlight-gpio={module.light}\n")
    assert_shown_as_before(make_daemon, result, module)


@pytest.mark.parametrize("module, commands, area", [
    (replace(RED, address_mode=0x28), [[0xC5, 0x3E, 0x28], [0x36, 0x28]], ""),
    (replace(RED, address_mode=0x08), [[0x36, 0x08]], ",width=240,height=320"),
    (RED, [[0xC7, 0x86], [0xB6, 0x0A, 0xA2], [0x36, 0x08]], ",width=240,height=320"),
    (replace(RED, address_mode=0x68), [[0xC7, 0x86], [0x36, 0x68]], ""),
    (replace(RED, controller="st7796s", size="320x480", address_mode=0xE8),
     [[0xF0, 0xC3], [0xF0, 0x96], [0x36, 0xE8]], ",width=480,height=320"),
    (replace(RED, controller="ili9488", size="320x480"),
     [[0xF7, 0xA9, 0x51, 0x2C, 0x82], [0x3A, 0x66], [0x36, 0x48]], ",width=320,height=480"),
    (replace(RED, controller="st7735", size="128x128", offset="2,3", address_mode=0x68),
     [[0x36, 0x68]], ",width=128,height=128,x-offset=1,y-offset=2"),
    (replace(RED, controller="st7735", size="80x160", offset="26,1", invert=True,
             address_mode=0xC8),
     [[0x21], [0x36, 0xC8]], ",width=80,height=160,x-offset=26,y-offset=1"),
    (replace(SMALL, dc=24, reset=25, size="135x240", offset="52,40", address_mode=0x70),
     [[0xBB, 0x19], [0x21], [0x36, 0x70]], ",width=240,height=135,x-offset=40,y-offset=53"),
])
def test_mipi_dbi_spi_takes_the_chip_and_its_turn_from_the_file(make_daemon, tmp_path, module,
                                                                commands, area):
    (tmp_path / "panel.bin").write_bytes(firmware([0x11], [0, 120], *commands, [0x29]))
    result = imported(tmp_path, f"dtoverlay=mipi-dbi-spi{area}\ndtparam=dc-gpio=24,reset-gpio=25\n")
    assert settings_of(result)["panel.controller"] == module.controller
    assert_shown_as_before(make_daemon, result, replace(module, light=None, more=NO_SDO))


def test_the_firmware_file_is_copied_and_its_pwm_is_set_up(tmp_path):
    card = Card(tmp_path, STOCK + "dtoverlay=mipi-dbi-spi,dc-gpio=24,backlight-pwm\n"
                                  "dtparam=backlight-pwm-gpio=13,backlight-def-brightness=6\n")
    data = card.write("lib/firmware/panel.bin", firmware([0x11], [0x36, 0x28])).read_bytes()
    card.setup("--from", card.config, "--yes")
    assert card.files()["etc/tftd/panel.bin"] == data
    assert {"init = panel.bin", "pwm_pin = 13", "brightness = 40"} <= set(
        card.settings.read_text().splitlines())
    assert card.lines()[-2:] == ["dtparam=spi=on", "dtoverlay=pwm,pin=13,func=4"]


@pytest.mark.parametrize("angle, swap", [(0, ""), (90, ""), (180, ",swapxy"), (270, ",swapxy=1")])
def test_ads7846_gives_the_axes_that_the_kernel_gave(make_daemon, tmp_path, angle, swap):
    result = imported(tmp_path, "dtoverlay=fbtft,adafruit28,dc_pin=24,reset_pin=25\n"
                                f"dtparam=rotate={angle}\n"
                                f"dtoverlay=ads7846,penirq=17{swap}\n")
    module = replace(RED, touch="xpt2046", irq=17, light=None, address_mode=ILI9341[angle // 90])
    with listening(start_on(make_daemon, result, module)) as events:
        x, y = events.tap(240 // 4, 320 * 2 // 5)
    shares = np.array([x, y]) / ((320, 240) if module.address_mode & MV else (240, 320))
    assert np.allclose(shares, (2 / 5, 1 / 4) if swap else (1 / 4, 2 / 5), atol=0.04)


@pytest.mark.parametrize("line, settings", [
    ("adafruit18,rotate=270,dc_pin=23,reset_pin=22,led_pin=12",
     "controller=st7735 size=128x160 color_order=rgb rotation=90 dc=23 reset=22 pin=12"),
    ("adafruit18,green,bgr", "offset=2,1 memory=132x162 color_order=bgr"),
    ("adafruit-st7735r,128x128,rotate=0", "size=128x128 offset=2,3 color_order=bgr rotation=0"),
    ("watterott-display,rotate=90", "board=rpi-display rotation=270"),
    ("rpi-display,backlight=12", "pin=12"),
    ("rpi-display,drm,backlight-pwm", "rotation=270 pin=none pwm_pin=18"),
    ("hy28b,resetgpio=22,ledgpio=13", "reset=22 pin=13"),
    ("tinylcd35,touch,touchgpio=6", "touch.type=xpt2046 irq=6"),
    ("minipitft13,rotate=180", "size=240x240 rotation=180 pin=26"),
    ("minipitft13,width=135", "size=135x240 offset=52,40"),
    ("drm-minipitft114", "rotation=90"),
    ("drm-st7789v_240x320", "board=adafruit-2.0 pin=12"),
    ("pitft22,drm", "rotation=0"),
    ("tft35a,dc_pin=4", "dc=24"),
    ("tft35a\ndtoverlay=goodix", "touch.type=gt911 irq=4 touch.reset=17"),
    ("mhs35b\ndtoverlay=goodix,interrupt=5,reset=6", "touch.type=gt911 irq=5 touch.reset=6"),
])
def test_an_overlays_parameters_are_carried_over(tmp_path, line, settings):
    assert_has(imported(tmp_path, f"dtoverlay={line}\n"), settings)


@pytest.mark.parametrize("line, name, axes", [
    ("piscreen,drm,invy", "piscreen", lambda x, y: (1 - y, x)),
    ("piscreen,drm,rotate=90,invx,swapxy", "piscreen", lambda x, y: (1 - x, y)),
    ("rpi-display,swapxy", "rpi-display", lambda x, y: (y, x)),
    ("waveshare35a,swapxy,invertx", "waveshare-3.5-a", lambda x, y: (y, 1 - x)),
    ("pitft28-resistive,drm,rotate=90,touch-swapxy,touch-invx", "pitft-2.8-resistive",
     lambda x, y: (y, 1 - x)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_touch_parameters_give_the_axes_that_the_kernel_gave(make_daemon, tmp_path, line, name,
                                                             axes):
    """The kernel inverts the chip's axes, then swaps them, and takes them for the picture's."""
    module = replace(MODULES[name], axes="normal")
    daemon = start_on(make_daemon, imported(tmp_path, f"dtoverlay={line}\n"), module)
    width, height = map(int, module.size.split("x"))
    with listening(daemon) as events:
        position = np.array(events.tap(width // 4, height * 2 // 5))
    info = daemon.info()
    assert np.allclose(position / (info["width"], info["height"]), axes(1 / 4, 2 / 5), atol=0.05)


def test_the_overlays_of_a_display_and_its_touch_chip_are_turned_off(tmp_path):
    card = Card(tmp_path, STOCK + "dtoverlay=watterott-display\ndtparam=backlight=12\n"
                                  "dtoverlay=goodix\ndtparam=addr=0x5d\n")
    card.setup("--from", card.config, "--yes")
    assert not [line for line in card.lines() if re.search("watterott|goodix|backl|addr", line)]


def test_a_module_that_no_known_chip_fits_is_driven_as_dcs(tmp_path):
    (tmp_path / "panel.bin").write_bytes(firmware([0x11], [0x21]))
    assert_has(imported(tmp_path, "dtoverlay=mipi-dbi-spi,width=360,height=360,dc-gpio=24"),
               "controller=dcs size=360x360 memory=360x360 invert=yes")


CUSTOM = "custom name=fb_ili9341 gpios=reset:27,dc:22,led:12 speed=24000000 rotate=90 bgr=1"


@pytest.mark.parametrize("text", [
    f"options fbtft_device {CUSTOM}",
    f"# /etc/modules\nspi-bcm2835\n#fbtft_device name=pitft\nfbtft_device {CUSTOM}\ni2c-dev\n",
    f"#!/bin/sh\nsudo modprobe fbtft_device {CUSTOM} && con2fbmap 1 1 # rotate=0\n",
    "sudo modprobe fbtft_device " + CUSTOM.replace(" ", " \\\r\n  ").replace("90", '"3"'),
    f"sudo sh -c 'echo \"options fbtft_device {CUSTOM}\" >/etc/modprobe.d/fbtft_device.conf'",
    "console=tty1 " + " ".join(f"fbtft_device.{word}" for word in CUSTOM.split()) + " rootwait",
], ids=["modprobe.d", "modules", "script", "continued", "echo", "cmdline.txt"])
def test_fbtft_devices_options_are_found_wherever_they_stand(tmp_path, text):
    result = imported(tmp_path, text)
    assert_has(result, "controller=ili9341 color_order=bgr rotation=270 dc=22 reset=27 pin=12 "
                       "speed_hz=24MHz")
    assert "Not carried over" not in result.stderr


@pytest.mark.parametrize("options, settings", [
    ("name=rpi-display", "dc=24 reset=23 pin=18 color_order=bgr rotation=0"),
    ("name=adafruit28 bgr=0 busnum=1 cs=1 mode=3", "color_order=rgb device=/dev/spidev1.1 mode=3"),
    ("name=tontec35_9486", "dc=25 reset=15 pin=18 active_low=yes"),
    ("name=piscreen", "bus.type=waveshare"),
    ("name=hy28b rotate=270", "controller=ili9325 dc=none rotation=90"),
    ("name=adafruit18_green gpios=reset:27,dc:25,cs:8,led:24 custom=1 width=128 height=128",
     "size=128x128 offset=2,3 pin=24"),
    ("name=itdb28 gpios=reset:17,dc:2,wr:3,cs:27,"
     + ",".join(f"db0{line}:{line + 4}" for line in range(8)), "bus.type=8080 wr=3 cs=27"),
    ("name=waveshare32b\nads7846_device model=7846 gpio_pendown=17 swap_xy=1",
     "touch.type=xpt2046 irq=17 swap_xy=yes"),
])
def test_fbtft_devices_options_are_carried_over(tmp_path, options, settings):
    assert_has(imported(tmp_path, f"options fbtft_device {options}"), settings)


def test_flexfb_is_known_by_its_init(make_daemon, tmp_path):
    result = imported(tmp_path, "flexfb nobacklight regwidth=16 width=480 height=320 init=-1,0x11,"
                                "-2,250,-1,0x3A,0x55,-1,0xC5,0,0,0,0,-1,0x36,0x28,-1,0x29,-3\n"
                                "fbtft_device name=flexfb speed=16000000 gpios=reset:25,dc:24\n")
    assert_shown_as_before(make_daemon, result, MODULES["waveshare-3.5-a"])


# fbcp-ili9341 exchanges the axes, in the chip or in software, and adds these mirrors.
@pytest.mark.parametrize("options, module", [
    ("ILI9341", replace(RED, address_mode=0x20)),
    ("ILI9340 DISPLAY_ROTATE_180_DEGREES DISPLAY_SWAP_BGR DISPLAY_INVERT_COLORS",
     replace(RED, address_mode=0xE0, color_order="rgb", invert=True)),
    ("ILI9486", replace(RED, controller="ili9486", bus="waveshare", size="320x480",
                        address_mode=0x20)),
    ("ST7789", replace(SMALL, dc=24, reset=25, size="240x240", address_mode=0xA0)),
    ("ST7735R", replace(RED, controller="st7735", size="128x160", address_mode=0xA0)),
    ("WAVESHARE_ST7735S_HAT", replace(MODULES["waveshare-1.44-hat"], dc=24, reset=25, light=18)),
], ids=lambda value: value if isinstance(value, str) else "")
def test_fbcp(make_daemon, tmp_path, options, module):
    result = imported(tmp_path, f"cmake {' '.join(f'-D{name}=ON' for name in options.split())} "
                                "-DGPIO_TFT_DATA_CONTROL=24 -DGPIO_TFT_RESET_PIN=25 \\\n"
                                "  -DGPIO_TFT_BACKLIGHT=18 -DSPI_BUS_CLOCK_DIVISOR=20 ..\n")
    assert_has(result, "pin=18 speed_hz=20MHz")
    assert_shown_as_before(make_daemon, result, module)


@pytest.mark.parametrize("line, settings", [
    ("-D ILI9341:BOOL=1 \u2013DGPIO_TFT_DATA_CONTROL=5 -DSPI_BUS_CLOCK_DIVISOR=12",
     "dc=5 speed_hz=33333334"),
    ("-DILI9341=ON -DGPIO_TFT_DATA_CONTROL=-1", "bus.type=spi3"),
    ("-DPIRATE_AUDIO_ST7789_HAT=ON", "board=pirate-audio rotation=270"),
    ("-DADAFRUIT_ILI9341_PITFT=ON", "board=pitft-2.8-resistive rotation=90"),
])
def test_fbcps_options_are_carried_over(line, settings):
    assert_has(run(ILI_CLI, "setup", "--print", f"cmake {line} ../"), settings)


def test_it_says_what_it_could_not_carry_over(tmp_path):
    result = imported(tmp_path, """\
dtoverlay=hy28a
dtoverlay=waveshare35c:rotate=90,speed=115000000,fps=60
dtparam=audio=on,txbuflen=32768
dtoverlay=ads7846,cs=1,penirq=17,penirq_pull=2,speed=1000000,keep_vref_on=1,swapxy=1,pmax=255,xohms=60
display_rotate=2
""")
    for part in ("config.txt:1: hy28a is not carried over", "115000000 Hz is not carried over",
                 "from waveshare35c: fps, txbuflen.", "config.txt:4: the firmware cuts a line",
                 "from ads7846: penirq_pull, speed, keep_vref_on, swapxy, pmax.",
                 "display_rotate=2 is not carried over"):
        assert part in result.stderr
    assert settings_of(result) == settings_of(run(ILI_CLI, "setup", "--print", "waveshare35c"))


CLEAN = "# Écran\ndtparam=spi=on\ndtoverlay=tft35a:speed=20000000\ndtparam=rotate=270\n"
AS_SAVED = {
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "byte-order mark": CLEAN.partition("on\n")[2].encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "latin-1": CLEAN.encode("latin-1"),
    "no last newline": CLEAN.rstrip(),
    "ctrl-z": CLEAN.rstrip() + "\x1a",
    "upper case": CLEAN.upper(),
    "blanks": CLEAN.replace("=", " = ").replace("\n", "\u00a0 \n\t"),
    "quotes": CLEAN.replace("270", "\u201c270\u201d"),
    "trailing comments": CLEAN.replace("\n", "  # rotate=0\n"),
    "comma": CLEAN.replace(":", ","),
    "file name": CLEAN.replace("tft35a", "tft35a-overlay.dtb"),
    "long keys": CLEAN.replace("dt", "device_tree_"),
    "hex": CLEAN.replace("270", "0x10e"),
    "an earlier line": "dtoverlay=tft35a:rotate=0\n" + CLEAN,
    "a line that setup turned off": CLEAN + "# tftd turned off: dtoverlay=mhs35\n",
    "a comment": CLEAN + "#dtoverlay=mhs35\n",
    "another overlay's parameter": CLEAN + "dtoverlay=other\ndtparam=rotate=0\n",
    "after the overlay's end": CLEAN + "dtoverlay=\ndtparam=rotate=0\n",
    "for no Pi": CLEAN + "[none]\ndtoverlay=mhs35\n[all]\n",
    "for some Pi": CLEAN + "[pi5]\ndtparam=rotate=0\ndtoverlay=mhs35\n",
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_files_as_people_save_them(tmp_path, form):
    settings = settings_of(imported(tmp_path, AS_SAVED[form]))
    assert [settings[key] for key in ("panel.board", "panel.rotation", "bus.speed_hz")] == [
        "goodtft-3.5", "270", "20MHz"]


@pytest.mark.parametrize("model, name", [("4 Model B", "goodtft-3.5"), ("400", "pitft-2.2"),
                                         ("Zero 2 W", "piscreen")])
def test_filters_and_includes_choose_the_display(tmp_path, model, name):
    card = Card(tmp_path, "[pi4]\ninclude lcd.txt\n[pi0w]\ndtoverlay=piscreen\n[pi5]\n"
                          "dtoverlay=mhs35\n[all]\ninclude absent.txt\n", model)
    (card.boot / "lcd.txt").write_text("dtoverlay=tft35a\n[pi400]\ndtoverlay=pitft22\n")
    assert settings_of(card.setup("--from", card.config, "--print"))["panel.board"] == name


def test_a_tutorials_line_can_be_given_as_it_is(tmp_path):
    line = "dtoverlay=waveshare35a:rotate=270"
    wanted = imported(tmp_path, line).stdout
    assert "rotation = 270" in wanted
    for argument in line, line.removeprefix("dtoverlay="):
        assert run(ILI_CLI, "setup", "--print", argument).stdout == wanted
    assert run(ILI_CLI, "setup", "--print", "--from", "-", input=line).stdout == wanted


@pytest.mark.parametrize("text, message", [
    (STOCK, "has no dtoverlay line of an SPI display"),
    ("dtoverlay=waveshare99", 'config.txt:1: no board has the overlay "waveshare99"'),
    ("dtoverlay=fbtft,ili9341" + ",fps=30" * 10 + ",reset_pin=25,dc_pin=24",
     'cuts a line at 98 characters, so "reset_pin=25,dc_pin=24" is lost'),
    ("fbtft_device", "config.txt:1: fbtft_device has no name= here"),
    ("\nfbtft_device name=pioled", "config.txt:2: name=pioled is no controller or display"),
    ("fbtft_device name=pitft gpios=reset:25", "gpios does not name the dc pin"),
    ("fbtft_device name=pitft gpios=dc=25", "in gpios, dc=25 needs a colon"),
    ("fbtft_device name=pitft \\\n speed=fast", "config.txt:2: speed=fast is not a number"),
    ("fbtft_device name=flexfb", "only from a file that also has its own line"),
    ("cmake -DSSD1351=ON -DILI9341=OFF ..", "switches on no display that tftd drives"),
    ("cmake -DILI9341=ON ..", "has no -DGPIO_TFT_DATA_CONTROL"),
    ("\ndtoverlay=tft35a:rotate=45", "config.txt:2: rotate=45 is not 0, 90, 180 or 270"),
    ("dtoverlay=tft35a\ndtparam=speed=fast", "config.txt:2: speed=fast is not a number"),
    ("dtoverlay=fbtft,ssd1306,dc_pin=24", "names no controller or display that tftd drives"),
    ("dtoverlay=fbtft,ili9341", "fbtft has no default for dc_pin"),
    ("dtoverlay=fbtft,ili9341,dc_pin=40", "dc_pin=40 is not from 0 to 27"),
    ("dtoverlay=fbtft,ili9341,dc_pin=4,led_pin=4", "GPIO 4 is already used"),
    ("dtoverlay=mipi-dbi-spi,compatible=lost", "/lib/firmware/lost.bin: No such file"),
    ("dtoverlay=mipi-dbi-spi,compatible=short", "short.bin: offset 16: the file ends inside"),
    ("dtoverlay=mipi-dbi-spi,width=800", "no controller that tftd drives has 800 columns"),
    ("include config.txt", "does it include itself?"),
    (b"\x7fELF\0\0\1", "it is not text"),
])
def test_what_cannot_be_imported_is_explained(tmp_path, text, message):
    (tmp_path / "panel.bin").write_bytes(firmware([0x11]))
    (tmp_path / "short.bin").write_bytes(firmware([0x36, 0x28])[:-1])
    result = imported(tmp_path, text, status=1)
    assert message in result.stderr and result.stdout == ""


def test_goodix_has_no_parameters_for_its_axes(tmp_path):
    """The firmware passes over them, so they never turned the owner's touches."""
    results = []
    for parameters in "", ",invx,swapxy":
        old = tmp_path / "config.txt"
        old.write_text(f"dtoverlay=tft35a\ndtoverlay=goodix{parameters}\n")
        results.append(run(ILI_CLI, "setup", "--print", "--from", old))
    assert results[0].stdout == results[1].stdout
    assert "invx" in results[1].stderr
