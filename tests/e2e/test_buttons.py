"""From a bouncing switch to ili-cli buttons, Python and the menu example."""

import contextlib
import json
import os
import re
import select
import sys
from pathlib import Path

import pytest

from harness import BUILD, PATIENCE, TFTD, run, wait_until
from kernel_mock import put_on_mock
from test_python import env  # noqa: F401
from touchscreen import listening, running, running_cli, touch_settings

PINS = {"a": 5, "b": 6, "x": 16, "y": 24}
HAT = {"bus.type": "spi", "bus.dc": 25, **{f"buttons.{name}": pin for name, pin in PINS.items()}}
SIMULATED_HAT = {**HAT, "bus.type": "sim", "sim.bus": "spi"}


def press(daemon, name, position="down"):
    daemon.sim.command(f"button {PINS[name]} {position} bounces=20")


def held_lines(daemon):
    return daemon.info()["button_lines_held"]


class Presses:
    def __init__(self, daemon, process):
        self.daemon = daemon
        self.process = process
        wait_until(lambda: held_lines(daemon))

    def ready(self, timeout):
        return bool(select.select([self.process.stdout], [], [], timeout)[0])

    def next(self):
        assert self.ready(PATIENCE)
        event = json.loads(self.process.stdout.readline())
        assert list(event) == ["type", "button"]
        return event["type"], event["button"]

    def after(self, name, position):
        press(self.daemon, name, position)
        return self.next()

    def click(self, name):
        assert self.after(name, "down") == ("down", name)
        assert self.after(name, "up") == ("up", name)


@contextlib.contextmanager
def hearing(daemon):
    with running_cli(daemon, "buttons", "--json") as process:
        yield Presses(daemon, process)


@pytest.mark.parametrize("on_mock", [False, True], ids=["simulator", "kernel_mock"])
def test_a_bouncing_press_of_x_on_a_pirate_audio_is_one_down_and_one_up(make_daemon, on_mock):
    daemon = make_daemon({"panel.board": "pirate-audio", "bus.type": "spi" if on_mock else "sim"})
    if on_mock:
        put_on_mock(daemon, "controller=st7789v dc=9 no_miso=yes panel_device=/dev/spidev0.1"
                            " touch_device=/dev/spidev0.0 size=240x240 invert=yes")
    with hearing(daemon.start()) as presses:
        for name in "xxyx":
            presses.click(name)
        assert presses.after("x", "down") == ("down", "x")
        presses.click("a")
        assert presses.after("x", "up") == ("up", "x")
    assert daemon.info()["buttons"] == "a, b, x, y"


def test_lines_are_held_only_while_someone_listens(start_daemon):
    daemon = start_daemon({**SIMULATED_HAT, **touch_settings("ft6336")})
    with listening(daemon):
        assert held_lines(daemon) == 0
    with hearing(daemon) as presses:
        assert held_lines(daemon) == len(PINS)
        presses.after("x", "down")
    wait_until(lambda: held_lines(daemon) == 0)


def test_a_listener_that_did_not_ask_gets_no_button_events(start_daemon):
    daemon = start_daemon({**SIMULATED_HAT, **touch_settings("ft6336")})
    with listening(daemon) as touches, hearing(daemon) as presses:
        presses.click("x")
        assert touches.after("press 10,20") == ("down", 0, 10, 20)


def test_real_libgpiod_names_the_holder_of_a_line_and_the_rest_work(make_daemon):
    daemon = put_on_mock(make_daemon({**HAT, "panel.size": "48x64"}), "held=24:gpiozero").start()
    assert "gpiozero" not in daemon.log()
    with hearing(daemon) as presses:
        presses.click("x")
        complaint = 'GPIO 24 (buttons.y) is held by "gpiozero"'
        assert complaint in presses.process.stderr.readline().decode()
        assert complaint in daemon.cli("doctor", status=1).stdout
    assert daemon.log().count(complaint) == 1


def test_a_button_that_was_down_before_a_program_listened_gives_it_no_lone_release(start_daemon):
    daemon = start_daemon(SIMULATED_HAT)
    press(daemon, "y")
    with hearing(daemon) as first:
        first.after("x", "down")
        with hearing(daemon) as second:
            wait_until(lambda: first.click("a") or second.ready(0))
            press(daemon, "y", "up")
            assert first.after("x", "up") == ("up", "x")
            first.click("b")
            heard = set(iter(second.next, ("up", "b")))
            assert heard == {("down", "a"), ("up", "a"), ("down", "b")}
        first.click("y")


def test_buttons_are_released_when_the_daemon_dies_and_heard_when_it_is_back(start_daemon):
    daemon = start_daemon(SIMULATED_HAT)
    with hearing(daemon) as presses:
        presses.after("x", "down")
        presses.after("y", "down")
        daemon.kill()
        assert {presses.next(), presses.next()} == {("up", "x"), ("up", "y")}
        Presses(daemon.start(), presses.process).click("x")


def test_a_press_in_the_dark_only_wakes_the_screen(start_daemon):
    daemon = start_daemon({**SIMULATED_HAT, "backlight.idle_seconds": 1})
    with hearing(daemon) as presses:
        wait_until(lambda: daemon.info()["dark"])
        press(daemon, "x")
        wait_until(lambda: not daemon.info()["dark"])

        # A held button keeps the screen lit for longer than the idle time.
        assert not presses.ready(1.2)
        assert presses.after("a", "down") == ("down", "a")
        press(daemon, "x", "up")
        assert not presses.ready(0.1)
        assert presses.after("a", "up") == ("up", "a")


def test_buttons_at_rest_never_wake_the_daemon(start_daemon):
    daemon = start_daemon(SIMULATED_HAT)

    def sleeps():
        status = Path(f"/proc/{daemon.process.pid}/status").read_text()
        return re.search(r"^voluntary_ctxt_switches:\s*(\d+)", status, re.MULTILINE)[1]

    with hearing(daemon) as presses:
        presses.after("x", "down")
        wait_until(lambda: (sleeps(), presses.ready(0.3)) == (sleeps(), False))


def test_buttons_prints_for_people_and_ends_after_a_count(start_daemon):
    daemon = start_daemon(SIMULATED_HAT)
    with running_cli(daemon, "buttons", "--count", 1) as process:
        wait_until(lambda: held_lines(daemon))
        press(daemon, "x")
        assert process.stdout.readline() == b"down x\n"
        press(daemon, "x", "up")
        assert process.stdout.read() == b"up x\n"
        assert process.wait(PATIENCE) == 0


def test_without_buttons_each_program_says_what_to_set(daemon):
    assert "[buttons]" in daemon.cli("buttons", status=1).stderr
    menu = run(BUILD / "examples/menu", env={"TFTD_SOCKET": str(daemon.socket)}, status=1)
    assert "[buttons]" in menu.stderr


@pytest.mark.parametrize("text, line, complaint", [
    ("[buttons]\nfire = 40", 2, "buttons.fire: GPIO 40 is out of range"),
    ("[buttons]\nfire = five", 2, 'buttons.fire: "five"'),
    ("[buttons]\nfire = 17\njump = 17", 3, "GPIO 17 is already used by buttons.fire"),
    ("[buttons]\nfire = 17\nfire = 4", 3, "set twice"),
    ("[buttons]\nfire = 24", 2, "GPIO 24 is already used by bus.dc"),
    ("[bus]\ntype = spi\ndc = 25\n[buttons]\nfire = 11", 5, "GPIO 11 is SPI0's SCLK"),
    ('[buttons]\n<b>"é = 4', 2, "a button's name has"),
    ("[buttons]\n" + "x" * 24 + " = 4", 2, "a button's name has 1 to 23"),
    ("[buttons]\n" + "\n".join(f"k{pin} = {pin}" for pin in range(17)), 18, "16 buttons at most"),
    ("[buttons]\nfire = 4\n[keys]\nfire = KEY_ENTRE", 4, "did you mean KEY_ENTER?"),
    ("[buttons]\nfire = 4\n[keys]\nfire = space", 4, "did you mean KEY_SPACE?"),
    ("[buttons]\nfire = 4\n[keys]\nfire = KEY_RESERVED", 4, "is not a key"),
    ("[buttons]\nfire = 4\n[keys]\nfire =", 4, "is not a key"),
    ("[buttons]\nfire = 4\n[keys]\nfier = KEY_A", 4, 'no button is called "fier"'),
])
def test_a_mistake_is_refused_with_its_file_and_line(tmp_path, text, line, complaint):
    config = tmp_path / "tftd.conf"
    config.write_text(text + "\n")
    refusal = run(TFTD, "--check", "--config", config, status=2).stderr
    assert f"{config}:{line}: " in refusal and complaint in refusal


def test_a_boards_buttons_give_way_to_the_users_pins(start_daemon):
    daemon = start_daemon({"panel.board": "pirate-audio", "bus.type": "sim", "bus.reset": 5,
                           "buttons.b": "none", "buttons.fire": 16})
    assert daemon.info()["buttons"] == "y, fire"
    assert "bus.reset: GPIO 5 has a button" in daemon.log()


def test_python_hears_buttons_when_it_asks(start_daemon, env):  # noqa: F811
    daemon = start_daemon(SIMULATED_HAT)
    program = """if True:
        import json, tftd
        display = tftd.Display()
        display.fileno()
        for event in display.events(buttons=True):
            if event.button:
                kind = event.type.removeprefix("button_")
                print(json.dumps({"type": kind, "button": event.button}), flush=True)"""
    with running(sys.executable, "-c", program,
                 env={**os.environ, **env, "TFTD_SOCKET": daemon.socket}) as process:
        Presses(daemon, process).click("x")


def test_the_menu_example_follows_the_buttons(start_daemon):
    daemon = start_daemon(SIMULATED_HAT)
    selected, chosen = 0x231F, 0x0508

    def shows(row, color):
        wait_until(lambda: daemon.sim.glass()[42 * row + 23, 230] == color)

    with running(BUILD / "examples/menu", "one", "two", "three",
                 env={**os.environ, "TFTD_SOCKET": daemon.socket}) as menu:
        shows(0, selected)
        for name, row, color in ("a", 2, selected), ("b", 0, selected), ("x", 0, chosen):
            press(daemon, name)
            shows(row, color)
        assert menu.stdout.readline() == b"one\n"
