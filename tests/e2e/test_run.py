"""python3 -m tftd.run: programs for other libraries, unchanged."""

import sys
import textwrap

import numpy as np
import pytest
from PIL import Image

from harness import rgb565, run
from test_python import env  # noqa: F401

SQUARE = {"panel.controller": "st7789v", "panel.size": "240x240"}
TINY = {"panel.controller": "st7735", "panel.size": "80x160", "panel.offset": "26,1"}
LUMA = """
    from luma.core.interface.serial import spi
    from luma.lcd.device import {0}
    display = {0}(spi(port=0, device=0, gpio_DC=23, gpio_RST=24), gpio_LIGHT=18, {1})
"""
PIMORONI = """
    import {0}
    display = {0}.{1}(port=0, cs={0}.BG_SPI_CS_FRONT, dc=9, backlight=19, spi_speed_hz=10**7, {2})
    display.begin()
"""


@pytest.fixture
def program(env, tmp_path):  # noqa: F811
    def execute(daemon, *parts, arguments=(), **options):
        path = tmp_path / "program.py"
        path.write_text("\n".join(map(textwrap.dedent, ["from PIL import Image", *parts])))
        return run(sys.executable, "-m", "tftd.run", path, *arguments, **options,
                   env={**env, "TFTD_SOCKET": str(daemon.socket)})

    return execute


def save_picture(path, width, height):
    picture = np.random.default_rng(1).integers(0, 256, (height, width, 3), dtype=np.uint8)
    Image.fromarray(picture).save(path)
    return rgb565(picture)


# The turns are those that the real libraries give on the simulated glass, as in test_luma_lcd.py.
@pytest.mark.parametrize("settings, start, size, turns", [
    (SQUARE, PIMORONI.format("st7789", "ST7789", ""), (240, 240), 0),
    (SQUARE, PIMORONI.format("ST7789", "ST7789", "rotation=0"), (240, 240), 1),
    ({}, PIMORONI.format("st7789", "ST7789", "width=320, height=240, rotation=180"), (320, 240), 3),
    (TINY, PIMORONI.format("ST7735", "ST7735", ""), (160, 80), 3),
    (TINY, PIMORONI.format("st7735", "ST7735", "rotation=180"), (80, 160), 2),
    ({}, LUMA.format("ili9341", ""), (320, 240), 1),
    ({}, LUMA.format("ili9341", "rotate=1"), (240, 320), 2),
    (SQUARE, LUMA.format("st7789", "rotate=3"), (240, 240), 0),
    ({"panel.controller": "st7735"}, LUMA.format("st7735", ""), (160, 128), 3),
], ids=["st7789", "ST7789", "oblong", "ST7735", "st7735", "luma", "luma-1", "luma-3", "luma-tiny"])
def test_on_its_own_panel_the_picture_lies_as_it_did(start_daemon, program, tmp_path, settings,
                                                     start, size, turns):
    daemon = start_daemon({**settings, "panel.rotation": 90})
    picture = save_picture(tmp_path / "picture.bmp", *size)
    program(daemon, start, f"""
        import sys
        assert (display.width, display.height) == {size} and __name__ == "__main__"
        display.display(Image.open(sys.argv[1]))
    """, arguments=[tmp_path / "picture.bmp"])
    assert np.array_equal(np.rot90(daemon.sim.glass(), turns), picture)


def test_on_another_panel_it_is_upright_and_enlarged(start_daemon, program, tmp_path):
    daemon = start_daemon({"panel.rotation": 90})
    picture = save_picture(tmp_path / "picture.bmp", 160, 80)
    program(daemon, PIMORONI.format("st7735", "ST7735", ""),
            f"display.display(Image.open({str(tmp_path / 'picture.bmp')!r}))")
    assert np.array_equal(daemon.screen()[40:200], picture.repeat(2, 0).repeat(2, 1))


def test_pixels_can_be_sent_to_a_window(start_daemon, program):
    daemon = start_daemon(TINY)
    program(daemon, PIMORONI.format("st7735", "ST7735", ""), """
        import numpy as np
        display.display(np.full((80, 160, 3), (0, 0, 255)))
        display.set_window(10, 20, 13, 21)
        pixels = st7735.image_to_data(Image.new("RGB", (4, 2), "#f88410"))
        display.data(list(pixels[:5]))
        display.data(pixels[5])
        display.send(pixels[6:])
    """)
    expected = np.full((160, 80), 0x001F)
    expected[20:22, 10:14] = 0xFC22
    assert np.array_equal(daemon.sim.glass(), expected)


def test_the_backlight_and_the_power_follow(start_daemon, program):
    daemon = start_daemon({"backlight.pin": 18})
    program(daemon, "import tftd; info = tftd.Display().info",
            PIMORONI.format("st7735", "ST7735", ""), """
        display.set_backlight(False)
        display.sleep()
        assert (info()["brightness"], info()["power"]) == (0, False)
    """, LUMA.format("ili9341", ""), """
        assert (info()["brightness"], info()["power"]) == (100, True)
        display.backlight(False)
    """)
    assert daemon.info()["brightness"] == 0


def test_what_cannot_be_served_is_named(daemon, program):
    result = program(daemon, PIMORONI.format("st7789", "ST7789", ""), """
        from luma.lcd import device
        for call in (lambda: display.command(0x21), lambda: display.set_pin(4, True),
                     lambda: device.ili9341().command(0x21), device.hd44780):
            try:
                call()
            except NotImplementedError as error:
                print(str(error).split()[0])
        raise SystemExit(7)
    """, status=7)
    assert result.stdout.split() == ["command(0x21)", "set_pin()", "command()", "hd44780()"]


def test_lumas_own_command_line_and_canvas_work(daemon, program, tmp_path):
    (tmp_path / "beside.py").write_text("COLOR = 'red'")
    program(daemon, """
        import beside
        from luma.core import cmdline
        from luma.core.render import canvas
        device = cmdline.create_device(cmdline.create_parser("").parse_args())
        with canvas(device) as draw:
            draw.rectangle(device.bounding_box, fill=beside.COLOR)
    """, arguments="--display ili9341 --interface spi --width 320 --height 240".split())
    assert (daemon.sim.glass() == 0xF800).all()
