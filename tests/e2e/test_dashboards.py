"""Arcs, graphs and smooth shapes from the tool and from Python, and batch --follow."""

import shlex

import numpy as np
import pytest

from harness import PATIENCE
from running import running, wait_for_screen
from test_python import env, python  # noqa: F401

RED, LIME, BLUE = 0xF800, 0x07E0, 0x001F

SAME = {
    "arc 60,60 50 -135 22.5 red --width 9 --round --smooth":
        "arc((60, 60), 50, -135, 22.5, 'red', width=9, round=True, smooth=True)",
    "arc 180,60 50 300 40 --fill": "arc((180, 60), 50, 300, 40, fill=True)",
    "graph 0,120,120,50 -1 2.5 nan 9 4 --range -5,5 --fill --color lime --smooth --width 2":
        "graph((0, 120, 120, 50), [-1, 2.5, None, 9, 4], 'lime', range=(-5, 5), fill=True, "
        "smooth=True, width=2)",
    "graph 120,120,120,50 '1, 3,2'": "graph((120, 120, 120, 50), iter([1, 3, 2]))",
    "line 0,180 99,190 --smooth": "line((0, 180), (99, 190), smooth=True)",
    "rect 9,200,50,30 --radius 9 --smooth": "rect((9, 200, 50, 30), radius=9, smooth=True)",
    "circle 90,215 15 --fill --smooth": "circle((90, 215), 15, fill=True, smooth=True)",
    "triangle 120,200 160,210 130,230 --smooth":
        "triangle([(120, 200), (160, 210), (130, 230)], smooth=True)",
    "text 'Far too long' --box 0,240,60,24 --font sans --size 15 --ellipsis --background navy":
        "text('Far too long', (0, 240, 60, 24), font='sans', size=15, ellipsis=True, "
        "background='navy')",
    "text Hi --at 200,280 --align right --scale 3 --color gold":
        "text('Hi', (200, 280), 'gold', align='right', scale=3)",
}


def test_commands_a_batch_and_python_draw_the_same(daemon, python):  # noqa: F811
    for command in SAME:
        before = daemon.sim.glass()
        assert daemon.cli(*shlex.split(command)).stderr == ""
        colors = set(daemon.sim.glass()[daemon.sim.glass() != before])
        assert len(colors) > 4 if "--smooth" in command else colors, command
    expected = daemon.sim.glass()

    daemon.cli("batch", input="fill black\n" + "\n".join(SAME))
    assert np.array_equal(daemon.sim.glass(), expected)

    blank, drawn = python(daemon, "\n".join([
        "display = tftd.Display()", "display.fill()", "with display.frame():",
        *(f"    display.{call}" for call in SAME.values()), "    look()", "look()",
        "assert tftd.measure_text('one two', font='8x16', width=30) == (24, 32)"]))
    assert not blank.any() and np.array_equal(drawn, expected)


def test_a_python_frame_that_fails_leaves_nothing_behind(daemon, python):  # noqa: F811
    screen, = python(daemon, """
        display = tftd.Display()

        def draw():
            with display.frame():
                display.fill("red")
                display.show("absent.png")

        failure(FileNotFoundError, draw)
        display.rect((0, 0, 240, 320), "black")
        look()
    """)
    assert not screen.any()


def test_a_graph_takes_hundreds_of_values_from_a_batch_or_a_pipe(daemon):
    values = [str(number % 7) for number in range(480)]
    daemon.cli("batch", input=f"graph 0,0,240,50\ngraph 0,0,240,50 {' '.join(values)}")
    daemon.cli("graph", "0,50,240,50", "-", input="\r\n".join(values))
    glass = daemon.sim.glass()
    assert glass[:50].any(axis=0).all() and np.array_equal(glass[:50], glass[50:100])


@pytest.mark.parametrize("command, cause", [
    ("arc 5,5 9 0 full", 'TO must be a number such as 90 or 22.5, not "full"'),
    ("arc 5,5 9 nan 0", "FROM must be"), ("graph 0,0,9,9", "VALUE is missing"),
    ("graph 0,0,9,9 1 2% 3", 'not "2%"'), ("graph 0,0,9,9 21,5 22,0", "write 21.5"),
    ("graph 0,0,9,9 '21,5 22,0'", 'not "5 22"'), ("graph 0,0,9,9 1 --range 5,5", "--range must"),
])
def test_a_wrong_number_is_named(daemon, command, cause):
    assert cause in daemon.cli(*shlex.split(command), status=2).stderr


def test_follow_shows_each_frame_at_its_present_and_outlives_a_restart(daemon):
    with running(daemon, "batch", "--follow") as process:
        process.stdin.write(b"fill red\npresent\nfill lime\npres")
        wait_for_screen(daemon, process, np.full((320, 240), RED))
        daemon.stop()
        daemon.start()
        wait_for_screen(daemon, process, np.full((320, 240), RED))
        daemon.cli("rotate", 90)
        process.stdin.write(b"ent\n")
        wait_for_screen(daemon, process, np.full((240, 320), LIME))
        process.stdin.write(b"fill blue")
        process.stdin.close()
        assert process.wait(PATIENCE) == 0
        assert b"line 5: no 'present' ends this frame" in process.stderr.read()
    assert (daemon.screen() == LIME).all()


@pytest.mark.parametrize("encoding, ending", [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_follow_drops_only_the_frames_with_a_wrong_line(daemon, encoding, ending):
    wrong = ["circel 1,1 1", "text 'never closed", "image absent.png", "text \0\0",
             "text a --measure"]
    lines = ["pixel 0,0 blue", "PRESENT # the first"]
    for row, line in enumerate(wrong, 1):
        lines += ["fill red", line, "present", f"pixel 0,{row} blue", "ili-cli present"]
    errors = daemon.cli("batch", "--follow", input=ending.join(lines).encode(encoding),
                        status=1).stderr.splitlines()
    assert [line.split(": ")[1] for line in errors if line.startswith("ili-cli")] == \
        [f"line {4 + 5 * index}" for index in range(len(wrong))]
    glass = daemon.sim.glass()
    assert (glass[:6, 0] == BLUE).all() and np.count_nonzero(glass) == 6


def test_follow_drops_a_frame_that_is_too_long(daemon):
    result = daemon.cli("batch", "--follow", status=1,
                        input="fill red\n#" + "x" * (16 << 20) + "\npresent\npixel 0,0\npresent\n")
    assert "line 2: the frame is longer than 16 MiB" in result.stderr
    assert np.count_nonzero(daemon.sim.glass()) == 1
