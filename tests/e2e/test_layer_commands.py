"""ili-cli layer, --layer and notify, judged on the glass."""

import json
import os
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image

from harness import ILI_CLI, ROOT, noise, wait_until
from running import running, wait_for_screen
from touchscreen import touch_settings

RED, BLUE, WHITE = 0xF800, 0x001F, 0xFFFF


def show_noise(daemon, seed=1):
    picture = noise(daemon.info()["width"], daemon.info()["height"], seed)
    daemon.cli("stream", input=picture.tobytes())
    return picture


def covered(picture, x, y, width, height, color):
    result = picture.copy()
    result[y:y + height, x:x + width] = color
    return result


def layers(daemon):
    return json.loads(daemon.cli("layer", "list", "--json").stdout)


def inside(glass, layer):
    return glass[layer["y"]:, layer["x"]:][:layer["height"], :layer["width"]]


def test_a_script_draws_in_a_named_layer_and_what_was_beneath_comes_back(daemon):
    show_noise(daemon)
    daemon.cli("layer", "add", "bar", "--box", "10,20,50,30")
    daemon.cli("--layer", "bar", "fill", "red")
    daemon.cli("pixel", "0,0", "blue", env={"TFTD_LAYER": "bar"})
    daemon.cli("pixel", "1,0", "blue", "--layer=bar")
    picture = show_noise(daemon, seed=2)

    def with_bar(x, y):
        return covered(covered(picture, x, y, 50, 30, RED), x, y, 2, 1, BLUE)

    for command, expected in [("show bar", with_bar(10, 20)),
                              ("move bar 100,7", with_bar(100, 7)),
                              ("hide bar", picture),
                              ("move bar --box 5,6,50,30", picture),
                              ("show bar", with_bar(5, 6)),
                              ("move bar --opacity 0%", picture),
                              ("move bar --opacity 100 --transparent red",
                               covered(picture, 5, 6, 2, 1, BLUE)),
                              ("add bar --box 0,9,50,30", with_bar(0, 9)),
                              ("remove bar", picture)]:
        daemon.cli("layer", *command.split())
        assert np.array_equal(daemon.sim.glass(), expected), command


def test_the_list_goes_from_the_bottom_up(daemon):
    assert layers(daemon) == []
    daemon.cli("layer", "add", "front", "--box", "1,2,3,4", "--z", "5", "--opacity", "40")
    daemon.cli("layer", "add", "back", "--box", "-1,0,9,9", "--z", "-2", "--for", "600", "--touch")
    back, front = layers(daemon)
    assert (back["name"], back["x"], back["touch"]) == ("back", -1, True)
    assert 0 < back["seconds_left"] <= 600
    assert daemon.cli("layer", "list").stdout.splitlines()[2].split() == [
        "front", "1,2,3,4", "5", "40%"]
    assert front["opacity"] == 40


@pytest.mark.parametrize("command, status, cause", [
    ("layer add a", 2, "needs --box"),
    ("layer add a --box 0,0,0,0", 2, "--box"),
    ("layer add a --box 0,0,9,9 --opacity 101", 2, "--opacity"),
    ("layer add a --box 0,0,9,9 --for -1", 2, "--for must be seconds"),
    ("layer add a --box 0,0,9,9 --for nan", 2, "--for must be seconds"),
    ("layer add a/b --box 0,0,9,9", 1, "name"),
    ("layer remov a", 2, "remove"),
    ("layer move ghost 1,1", 1, "ghost"),
    ("layer remove ghost", 1, "ghost"),
    ("--layer ghost fill red", 1, "ghost"),
    ("--layer", 2, "--layer needs a value"),
    ("notify hello --icon warnign", 2, 'did you mean "warning"'),
    ("notify hello --icon missing.png", 1, "missing.png"),
    ("notify hello world", 2, "quotes"),
])
def test_a_mistake_is_named_and_changes_nothing(daemon, command, status, cause):
    assert cause in daemon.cli(*command.split(), status=status).stderr
    assert layers(daemon) == [] and not daemon.sim.glass().any()


def test_a_command_runs_in_a_box_that_goes_with_it(daemon):
    picture = show_noise(daemon)
    frame = noise(40, 30, seed=3)
    with running(daemon, "--layer", "7,8,40,30", "stream") as process:
        process.stdin.write(frame.tobytes())
        wait_for_screen(daemon, process, covered(picture, 7, 8, 40, 30, frame))
    wait_until(lambda: np.array_equal(daemon.sim.glass(), picture))


def test_notices_stack_over_new_frames_and_leave_no_trace(daemon):
    daemon.cli("notify", "One line", "--for", "600", "--color", "red", "--name", "first")
    daemon.cli("notify", "-", "--for", "0", "--color", "blue", input="Several lines. " * 5 + "\n")
    picture = show_noise(daemon)
    glass = daemon.sim.glass().copy()
    short, tall = sorted(layers(daemon), key=lambda layer: layer["height"])
    assert tall["height"] > 2 * short["height"] - 20
    assert tall["y"] + tall["height"] <= short["y"]
    for layer, color in (short, RED), (tall, BLUE):
        card = inside(glass, layer)
        assert (card == color).mean() > 0.6 and (card == WHITE).any()
        assert card[0, 0] == inside(picture, layer)[0, 0], "the corners are round"
        card[:] = inside(picture, layer)
        daemon.cli("layer", "remove", layer["name"])
    assert np.array_equal(glass, picture)
    assert np.array_equal(daemon.sim.glass(), picture)


def test_a_notice_goes_at_its_time_or_at_a_tap(start_daemon):
    daemon = start_daemon(touch_settings("ft6336"))
    picture = show_noise(daemon)
    daemon.cli("notify", "Soon gone", "--for", "0.1")
    wait_until(lambda: np.array_equal(daemon.sim.glass(), picture))

    daemon.cli("notify", "Tap me", "--for", "600")

    def tap():
        daemon.sim.command("press 120,20")
        layers(daemon)
        daemon.sim.command("release")

    wait_until(lambda: tap() or np.array_equal(daemon.sim.glass(), picture))


def test_a_notice_replaces_the_one_of_its_name(daemon):
    for text, color in ("Volume 40%, which takes a second line", "red"), ("50%", "blue"):
        daemon.cli("notify", text, "--name", "volume", "--for", "600", "--color", color)
    assert len(layers(daemon)) == 1
    assert BLUE in daemon.sim.glass() and RED not in daemon.sim.glass()


def test_the_sender_of_a_replaced_notice_cannot_spoil_the_new_one(daemon):
    daemon.cli("notify", "Two lines, " * 4, "--name", "volume", "--for", "600")
    with running(daemon, "--layer", "volume", "image", "-") as slow:
        wait_until(lambda: daemon.stats()["clients"] == 2)
        daemon.cli("notify", "50%", "--name", "volume", "--for", "600")
        whole = daemon.sim.glass()
        Image.new("RGB", (8, 8), "red").save(slow.stdin, "BMP")
        slow.stdin.close()
        assert b"the layer has been removed" in slow.stderr.read()
    assert np.array_equal(daemon.sim.glass(), whole)


def test_the_oldest_notice_makes_room_for_a_notice_or_a_layer(daemon):
    for number in range(29):
        daemon.cli("layer", "add", f"dot{number}", "--box", "0,0,1,1")
    for name in "abcd":
        daemon.cli("notify", name, "--name", name, "--for", "600")
    daemon.cli("layer", "add", "wide", "--box", "0,0,999,1", status=1)
    assert [layer["name"] for layer in layers(daemon)[29:]] == ["b", "c", "d"]
    daemon.cli("layer", "add", "bar", "--box", "0,0,1,1")
    assert [layer["name"] for layer in layers(daemon)[29:]] == ["bar", "c", "d"]


def test_notices_give_up_their_memory_only_if_that_helps(daemon):
    for number in range(20):
        daemon.cli("layer", "add", f"big{number}", "--box", "0,0,320,320")
    daemon.cli("notify", "Short", "--name", "note", "--for", "600")
    daemon.cli("layer", "add", "last", "--box", "0,0,320,320", status=1)
    assert layers(daemon)[-1]["name"] == "note"
    daemon.cli("layer", "add", "last", "--box", "0,0,320,150")
    assert layers(daemon)[-1]["name"] == "last"


def test_a_notice_and_a_layer_never_take_each_other_over(daemon):
    daemon.cli("layer", "add", "clock", "--box", "0,300,64,20")
    daemon.cli("--layer", "clock", "fill", "red")
    clock, = layers(daemon)
    for _ in range(2):
        assert '"notice-clock"' in daemon.cli("notify", "Noon", "--name", "clock", "--for",
                                              "600").stderr
    assert layers(daemon)[0] == clock and layers(daemon)[1]["notice"] and len(layers(daemon)) == 2
    assert (inside(daemon.sim.glass(), clock) == RED).all()

    daemon.cli("layer", "add", "notice-clock", "--box", "0,0,240,100")
    assert not daemon.sim.glass()[:300].any()


def test_a_notice_is_cut_after_16_kib(daemon):
    result = daemon.cli("notify", "-", "--for", "600", input="\033[0m" * 4096 + "\033[31mlate")
    assert "too long" in result.stderr


def test_icons_differ_and_none_makes_a_hole_in_the_card(daemon, tmp_path):
    Image.new("RGB", (8, 8), "magenta").save(tmp_path / "key.png")
    daemon.cli("fill", "0x0842")
    cards = set()
    for icon in "info", "ok", "warning", "error", "\N{FIRE}", tmp_path / "key.png":
        result = daemon.cli("notify", "Text", "--icon", icon, "--name", "a", "--for", "600")
        card = inside(daemon.sim.glass(), layers(daemon)[0])
        assert result.stderr == "" and 0x0842 not in card[10:-10, 10:-10]
        cards.add(card.tobytes())
    assert len(cards) == 6


@pytest.mark.parametrize("size", ["240x320", "80x160"])
def test_a_long_notice_stays_on_the_screen_and_says_when_it_is_cut(start_daemon, size):
    daemon = start_daemon({"panel.size": size})
    width, height = map(int, size.split("x"))
    for words, is_cut in (width * height // 1000, False), (2000, True):
        result = daemon.cli("notify", "word " * words, "--name", "long", "--for", "600")
        layer, = layers(daemon)
        assert ("too long" in result.stderr) == is_cut
        assert layer["x"] >= 0 and layer["x"] + layer["width"] <= width
        assert layer["y"] >= 0 and layer["y"] + layer["height"] <= height


def test_the_example_shows_a_program_a_bar_and_a_notice_and_cleans_up(daemon):
    env = {**os.environ, "TFTD_SOCKET": str(daemon.socket),
           "PATH": f"{ILI_CLI.parent}:{os.environ['PATH']}"}
    program = ["sh", "-c", r"printf '\033[48;2;255;0;0m\033[2J'; sleep 600"]
    with subprocess.Popen([ROOT / "examples/layers.sh", *program], env=env,
                          stdin=subprocess.DEVNULL, start_new_session=True) as script:
        try:
            wait_until(lambda: daemon.sim.glass()[200, 100] == RED and daemon.sim.glass()[-1, 0])
            assert "status" in [layer["name"] for layer in layers(daemon)]
        finally:
            os.killpg(script.pid, signal.SIGTERM)
    wait_until(lambda: not daemon.sim.glass()[200:].any())
