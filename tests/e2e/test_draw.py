"""ili-cli's shapes and test card, and the example programs, on the simulated glass."""

import os
import shlex

import numpy as np
import pytest
from PIL import ImageColor

from harness import BUILD, ILI_CLI, ROOT, rgb565, run

WHITE, RED, LIME, BLUE = 0xFFFF, 0xF800, 0x07E0, 0x001F
Y, X = np.mgrid[:320, :240]


def box(x, y, width, height):
    return (X >= x) & (X < x + width) & (Y >= y) & (Y < y + height)


def disc(x, y, radius):
    return np.hypot(X - x, Y - y) < radius + 0.5


def test_shapes(daemon):
    wedge = (X >= 10) & (Y >= 20) & (X + Y <= 130)
    rounded = box(20, 20, 81, 51) | box(10, 30, 101, 31)
    for x, y in [(20, 30), (100, 30), (20, 60), (100, 60)]:
        rounded |= disc(x, y, 10)

    for command, ink in {
        "fill red": X >= 0,
        "fill red --rect -5,300,50,99": box(0, 300, 45, 20),
        "pixel 239,319 red": box(239, 319, 1, 1),
        "pixel 240,0 red": X < 0,
        "line 5,15 105,115 red": (Y == X + 10) & box(5, 15, 101, 101),
        "line -2147483648,-2147483648 2147483647,2147483647 red": X == Y,
        "line -9,50 999,50 --width 5 --color red": box(0, 48, 240, 5),
        "rect 10,20,30,40 red": box(10, 20, 30, 40) ^ box(11, 21, 28, 38),
        "rect 10,20,30,40 red --width 4": box(10, 20, 30, 40) ^ box(14, 24, 22, 32),
        "rect 10,20,101,51 red --fill --radius 10": rounded,
        "circle 230,100 40 red --fill": disc(230, 100, 40),
        "circle 100,100 40 red --width 3": disc(100, 100, 40) ^ disc(100, 100, 37),
        "circle 0,0 2147483647 red --fill": X >= 0,
        "triangle 10,20 110,20 10,120 red --fill": wedge,
        "triangle 10,20 110,20 10,120 red": wedge & ((X == 10) | (Y == 20) | (X + Y == 130)),
    }.items():
        daemon.cli("fill", "blue")
        daemon.cli(*command.split())
        assert np.array_equal(daemon.sim.glass(), np.where(ink, RED, BLUE)), command


def test_each_form_of_colour(daemon):
    for x, color in enumerate(["Orange", "#ff8000", "#f80", "0x1234"]):
        daemon.cli("pixel", f"{x},0", color)
    daemon.cli("pixel", "4,0")
    assert list(daemon.sim.glass()[0, :6]) == [0xFD20, 0xFC00, 0xFC40, 0x1234, WHITE, 0]


def test_colour_names_are_those_of_css(daemon):
    names = list(ImageColor.colormap)
    daemon.cli("batch", input="".join(f"pixel {x},0 {name}\n" for x, name in enumerate(names)))
    assert np.array_equal(daemon.sim.glass()[0, :len(names)],
                          rgb565([ImageColor.getrgb(name) for name in names]))


def test_blit_and_scroll(daemon):
    daemon.cli("testcard")
    expected = daemon.sim.glass().copy()

    daemon.cli("blit", "0,0,100,50", "30,20")
    expected[20:70, 30:130] = expected[:50, :100].copy()
    daemon.cli("scroll", "0,-16")
    expected = np.vstack([expected[16:], np.zeros((16, 240))])
    daemon.cli("scroll", "3,0", "--rect", "10,200,100,60", "--background", "red")
    expected[200:260, 10:110] = np.hstack([np.full((60, 3), RED), expected[200:260, 10:107]])
    assert np.array_equal(daemon.sim.glass(), expected)


@pytest.mark.parametrize("command, cause", [
    ("fill", "COLOR is missing"),
    ("text a --color", "put '#rrggbb' in quotes"),
    ("fill blurple", '"blurple"'),
    ("fill red --rect 1,2,-3,4", "--rect must be a corner and a size"),
    ("pixel 1", "X,Y must be a point"),
    ("pixel 1 2 red", "X,Y needs a comma between numbers, and no space: write 1,2\n"),
    ("text a --at 10 10", "--at needs a comma between numbers, and no space: write 10,10\n"),
    ("text --at 10, -5 a", "write 10,-5\n"),
    ("text a --box 0,0 40,30", "write 0,0,40,30\n"),
    ("rect 1 2 3 4 red", "write 1,2,3,4\n"),
    ("circle 5 6 7", "write 5,6\n"),
    ("line 0,0 9,99999999999", "X1,Y1 must be a point"),
    ("rect 0,0,9,9 --width 0", "--width must be a whole number from 1"),
    ("circle 5,5 -1", "RADIUS must be a whole number from 0"),
    ("text two words", 'unexpected argument "words"'),
    ("text -x", "put it last after --"),
    ("text", "give - to read standard input"),
    ("text a --colour red", 'unknown option "--colour"; did you mean "--color"?'),
    ("pixel 1,2 red blue", 'unexpected argument "blue" after X,Y [COLOR]'),
    ("text a --scale 0", "--scale must be a whole number from 1"),
    ("text a --align middle", "left, center, right"),
    ("text a --font 8x16 --size 20", "use --scale"),
    ("text a --box 0,0,9,9 --at 1,1", "leave out --at"),
    ("image a.png --fit zoom", "contain, cover, stretch, none"),
])
def test_wrong_usage_is_explained_before_connecting(tmp_path, command, cause):
    result = run(ILI_CLI, "--socket", tmp_path / "none", *shlex.split(command), status=2)
    assert cause in result.stderr


@pytest.mark.parametrize("settings", [
    {},
    {"panel.rotation": 90},
    {"panel.size": "128x160"},
    {"panel.size": "80x160", "panel.rotation": 270},
], ids=str)
def test_testcard(start_daemon, settings):
    daemon = start_daemon(settings)
    daemon.cli("testcard")
    screen = daemon.screen()

    for turns in range(4):
        side = np.rot90(screen, turns)
        assert (side[0] == WHITE).all() and (side[1, 1:-1] == 0).all()

    # Red, green and blue come first down the left, and the arrow widens from its tip.
    left = [color for color in dict.fromkeys(screen[:, 3]) if color not in (0, WHITE)]
    assert left[:3] == [RED, LIME, BLUE]
    middle = screen.shape[1] // 2
    assert list((screen[3:6, middle - 3:middle + 4] == WHITE).sum(axis=1)) == [1, 3, 5]


def test_hello_example(daemon):
    run(BUILD / "examples/hello", env={"TFTD_SOCKET": str(daemon.socket)})
    screen = daemon.sim.glass()
    assert screen[0, 0] == 0x0010
    assert np.array_equal(screen == 0xFEA0, disc(120, 130, 24))


def test_monitor_example_fills_a_screen_of_either_shape(daemon):
    backdrop, card = 0x0863, 0x1906
    for degrees in (0, 90):
        daemon.cli("rotate", degrees)
        run(BUILD / "examples/monitor/monitor", "-n", 2, "-i", 1,
            env={"TFTD_SOCKET": str(daemon.socket)})
        screen = daemon.screen()
        assert screen[-1, -1] == backdrop and screen[-20, -8] == card


def test_dashboard_example(daemon):
    run(ROOT / "examples/dashboard.sh", env={"TFTD_SOCKET": str(daemon.socket),
                                             "PATH": f"{ILI_CLI.parent}:{os.environ['PATH']}"})
    screen = daemon.sim.glass()
    assert screen[12, 120] == 0x2210 and (screen[24:56] == WHITE).any()


def test_gauge_example(daemon, tmp_path):
    (tmp_path / "vmstat").write_text("#!/bin/sh\necho; echo; seq -f '%g 0 0' 99 -1 50 | "
                                     f"sed 's/^/{'0 ' * 14}/'")
    (tmp_path / "vmstat").chmod(0o755)
    result = run(ROOT / "examples/gauge.sh", env={
        "TFTD_SOCKET": str(daemon.socket),
        "PATH": f"{tmp_path}:{ILI_CLI.parent}:{os.environ['PATH']}"})
    blue = daemon.sim.glass() == 0x3E9F
    assert result.stderr == "" and blue[116, 32] and blue[28, 120] and not blue[116, 208]
    assert blue[259:261, 216].any() and blue[288:290, 23].any(), "the graph runs from 11 to 50"


def test_drawing_off_the_screen_gets_a_warning(daemon):
    for command in ("text a --at 500,500", "text a --at 0,-8", "text a --box 240,0,9,9",
                    "pixel 240,0", "line -9,0 -1,9", "rect 0,320,9,9", "circle -20,0 9",
                    "triangle 300,0 310,0 300,9", "fill red --rect 0,400,9,9",
                    "blit 0,0,9,9 300,0", "scroll 0,1 --rect 300,0,9,9"):
        assert "off the screen, which is 240x320" in daemon.cli(*command.split()).stderr, command
    warning = daemon.cli("batch", input="fill red\npixel -1,0\npixel 0,-1\n").stderr
    assert warning.startswith("ili-cli: line 2: nothing was drawn (and 1 more)")

    for command in ("text a --at 238,318", "text ''", "text ' '", "text '\u200b'",
                    "text '\x1b[8ma'", "text '\x1b[m\n'", "rect 5,5,0,9 --fill", "circle 5,5 0",
                    "scroll 0,0", "blit 0,0,9,9 0,0", "text a --box 0,0,99,1 --font 16"):
        assert daemon.cli(*shlex.split(command)).stderr == "", command
