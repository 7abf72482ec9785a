"""A dark screen looks dark on every board, whether or not its backlight can be switched."""

import signal

import numpy as np
import pytest
from harness import wait_until
from modules import MODULES
from running import running
from test_backlight import pwm_settings
from touchscreen import listening

RED, BLUE = 0xF800, 0x001F
BOARDS = sorted(MODULES)
BATCHES = 4  # the boards of one batch wait for their idle time together


def board(name, **more):
    return {"panel.board": name, "bus.type": "sim", "touch.uinput": "no", **more}


def flashes(daemon):
    return daemon.sim.counters()["white_flashes"]


def is_black(daemon):
    return not daemon.sim.view().any()


def view_after(daemon, *command):
    """Repeats the command if a busy machine lets the screen go idle before the test has looked."""
    def lit_view():
        daemon.cli(*command)
        view = daemon.sim.view()
        return view.any() and [view]

    return wait_until(lit_view)[0]


def shut_down(daemon):
    """Returns the count of white flashes, and the pixels that are left to be seen."""
    daemon.process.send_signal(signal.SIGPWR)
    daemon.stop()
    head, _, pixels = daemon.settings["sim.last_view"].read_bytes().partition(b"\n")
    return int(head.split()[0]), np.frombuffer(pixels, "<u2")


@pytest.mark.parametrize("batch", range(BATCHES))
def test_no_way_of_going_dark_shows_white_on_any_board(start_daemon, tmp_path, batch):
    daemons = {name: start_daemon(board(name, **{"backlight.idle_seconds": 1,
                                                 "sim.last_view": tmp_path / name}))
               for name in BOARDS[batch::BATCHES]}
    for name, daemon in daemons.items():
        # The reset at the start shows, unless the light is off until tftd switches it on.
        at_start = flashes(daemon)
        if daemon.info()["backlight"] == "gpio" and MODULES[name].lit_level == 1:
            assert at_start == 0, name
        wait_until(lambda: daemon.info()["idle"])
        daemon.cli("fill", "red", "--rect", "3,5,20,10")
        wait_until(lambda: is_black(daemon))
        picture = view_after(daemon, "power", "on")
        assert (picture == RED).sum() == np.count_nonzero(picture) == 200, name
        for off, on in (("power", "off"), ("power", "on")), (("backlight", 0), ("backlight", 100)):
            daemon.cli(*off)
            wait_until(lambda: is_black(daemon))
            assert np.array_equal(view_after(daemon, *on), picture), name
        count, left = shut_down(daemon)
        assert count == at_start and left.size == picture.size and not left.any(), name


def test_drawing_and_turning_go_on_unseen_behind_a_light_that_stays_on(start_daemon):
    daemon = start_daemon(board("goodtft-3.5"))
    daemon.cli("fill", "red")
    for off, on in (("power", "off"), ("power", "on")), (("backlight", 0), ("backlight", 100)):
        daemon.cli(*off)
        assert is_black(daemon) and daemon.info()["dark"]
        assert "awake=1 display_on=1" in daemon.sim.command("status")
        before = daemon.stats()["pixels"]
        daemon.cli("fill", "blue")
        assert daemon.stats()["pixels"] == before
        daemon.cli("rotate", (daemon.info()["rotation"] + 90) % 360)
        daemon.cli("fill", "blue")
        assert is_black(daemon)
        daemon.cli(*on)
        assert (daemon.sim.view() == BLUE).all() and not daemon.info()["dark"]
    assert flashes(daemon) == 1


def test_power_on_repairs_a_panel_that_cannot_be_read(start_daemon):
    daemon = start_daemon(board("goodtft-3.5"))
    daemon.cli("fill", "red")
    daemon.cli("power", "off")
    daemon.sim.command("brown-out")
    daemon.cli("power", "on")
    assert (daemon.sim.view() == RED).all()


def test_a_tap_ends_idle_darkness_and_reaches_no_program(start_daemon):
    daemon = start_daemon(board("goodtft-3.5", **{"backlight.idle_seconds": 1}))
    daemon.cli("fill", "red")
    with listening(daemon) as events:
        wait_until(lambda: is_black(daemon))
        while events.ready(0):
            events.next()
        daemon.sim.command("press 50,50")
        wait_until(lambda: (daemon.sim.view() == RED).all())
        daemon.sim.command("release")
        wait_until(lambda: is_black(daemon))
        assert not events.ready(0)


def test_a_light_on_the_touch_chip_comes_on_after_the_picture(start_daemon):
    daemon = start_daemon(board("pitft-2.8-resistive", **{"sim.realtime": "yes",
                                                          "bus.speed_hz": "4MHz"}))
    daemon.cli("power", "off")
    daemon.cli("fill", "red")
    wait_until(lambda: daemon.sim.command("backlight") == "0")
    with running(daemon, "power", "on"):
        wait_until(lambda: daemon.sim.command("backlight") == "1")
        assert (daemon.sim.view() == RED).all()


def test_a_backlight_that_refuses_to_go_out_gets_a_black_glass(start_daemon, tmp_path):
    daemon = start_daemon(pwm_settings(tmp_path))
    daemon.cli("fill", "red")
    (tmp_path / "pwm0/duty_cycle").unlink()
    (tmp_path / "pwm0/duty_cycle").symlink_to("/dev/full")
    daemon.cli("power", "off")
    assert not daemon.sim.glass().any()


def test_info_does_not_say_ok_while_a_weak_supply_keeps_the_panel_white(start_daemon):
    daemon = start_daemon({"sim.bus": "spi", "sim.realtime": "yes", "panel.check_seconds": 1})
    daemon.cli("fill", "red")
    daemon.sim.command("fault weak-supply")
    daemon.sim.command("brown-out")
    wait_until(lambda: daemon.sim.counters()["brown_outs"] > 1)
    assert daemon.info()["state"] != "ok"
    wait_until(lambda: "check its supply" in daemon.info()["state"])
    daemon.sim.command("fault none")
    wait_until(lambda: daemon.info()["state"] == "ok")
    assert (daemon.sim.view() == RED).all()
    daemon.sim.command("clear-violations")
