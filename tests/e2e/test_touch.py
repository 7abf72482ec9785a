"""From a finger on the simulated glass to ili-cli touch and the paint example."""

import os
import re
import threading
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from harness import BUILD, PATIENCE, noise, run, wait_until
from kernel_mock import put_on_mock
from touchscreen import CHIPS, IRQ, listening, running, running_cli, touch_settings, wiggle_until

SPI = {"bus.type": "spi", "bus.dc": 24, "bus.reset": 25}


def on_mock(make_daemon, chip, machine="", **more):
    return put_on_mock(make_daemon({**SPI, **touch_settings(chip, **more)}), machine).start()


@pytest.mark.parametrize("mirror", ["no", "yes"])
@pytest.mark.parametrize("chip", CHIPS)
def test_a_press_on_a_pixel_is_reported_there(start_daemon, chip, mirror):
    daemon = start_daemon({**touch_settings(chip), "panel.mirror": mirror, "panel.rotation": 90})
    with listening(daemon) as events:
        assert events.tap_pixel(290, 40) == approx((290, 40), abs=2)
        for rotation, x, y in (0, 31, 77), (180, 239, 0), (270, 60, 190):
            daemon.cli("rotate", rotation)
            assert events.tap_pixel(x, y) == approx((x, y), abs=2), rotation


@pytest.mark.parametrize("irq", [IRQ, None])
@pytest.mark.parametrize("chip", CHIPS)
def test_a_drag_through_the_kernels_interfaces(make_daemon, chip, irq):
    daemon = on_mock(make_daemon, chip, irq=irq)
    with listening(daemon) as events:
        for command, kind, x, y in [("press 10,20", "down", 10, 20),
                                    ("press 200,300", "move", 200, 300),
                                    ("release", "up", 200, 300)]:
            assert events.after(command) == approx((kind, 0, x, y), abs=2)
    info = daemon.info()
    assert (info["touch"], info["touch_state"], info["touch_polled"]) == (chip, "ok", not irq)


@pytest.mark.parametrize("chip, variant", [
    ("gt911", "second-address,wide-range,irq-rests-low"), ("cst816", "always-sleeps")])
def test_modules_that_differ_need_no_setting(start_daemon, chip, variant):
    daemon = start_daemon({**touch_settings(chip), "sim.touch_variant": variant})
    with listening(daemon) as events:
        for place in (0, 0), (239, 319), (57, 201):
            daemon.sim.command("wait 3000")
            assert events.tap(*place) == place
    assert not daemon.info()["touch_polled"]


@pytest.mark.parametrize("chip", ["ft6336", "gt911", "cst816"])
def test_a_chip_is_taken_out_of_reset(make_daemon, chip):
    daemon = on_mock(make_daemon, chip, reset=17)
    wait_until(lambda: daemon.info()["touch_state"] == "ok")
    with listening(daemon) as events:
        assert events.tap(10, 20) == (10, 20)


def test_a_chip_that_is_left_in_reset_names_the_key(start_daemon):
    daemon = start_daemon({**touch_settings("gt911"), "sim.touch_reset": 17})
    doctor = daemon.cli("doctor", status=1).stdout
    assert "no GT911 answers" in doctor and "touch.reset" in doctor


def test_a_sleeping_cst816_is_no_fault_and_is_kept_awake_from_the_first_touch(start_daemon):
    daemon = start_daemon(touch_settings("cst816"))
    assert "sleeps until it is touched" in daemon.cli("doctor").stdout
    with listening(daemon) as events:
        daemon.sim.command("wait 3000")
        assert "the touch chip (cst816) answers" in daemon.cli("doctor").stdout
        events.after("press 10,20")
        assert events.after("fault no-touch")[0] == "up"
        assert events.after("fault none") == ("down", 0, 10, 20)


@pytest.mark.parametrize("chip", ["ft6336", "gt911"])
def test_two_fingers_are_told_apart(start_daemon, chip):
    with listening(start_daemon(touch_settings(chip))) as events:
        assert events.after("press 10,20") == ("down", 0, 10, 20)
        assert events.after("press 10,20 200,300") == ("down", 1, 200, 300)
        assert events.after("press 10,20 190,280") == ("move", 1, 190, 280)
        assert events.after("press 10,20") == ("up", 1, 190, 280)
        assert events.after("release") == ("up", 0, 10, 20)


def wait_for_readings(daemon, count):
    """With the panel at rest, the SPI messages are all but a few the touch chip's."""
    goal = daemon.sim.counters()["spi_messages"] + count
    wait_until(lambda: daemon.sim.counters()["spi_messages"] >= goal)


def test_a_light_press_and_a_still_finger_make_no_events(make_daemon):
    daemon = on_mock(make_daemon, "xpt2046", threshold=100)
    with listening(daemon) as events:
        daemon.sim.command("press 20,20 pressure=30")
        wait_for_readings(daemon, 8)
        daemon.sim.command("press 120,160 pressure=50")
        down = events.next()
        assert (down["type"], down["x"], down["pressure"]) == approx(("down", 120, 128), abs=3)
        wait_for_readings(daemon, 20)
        assert events.after("release")[0] == "up"


def test_a_still_finger_is_not_moved_by_the_noise_of_single_samples(make_daemon):
    """An STMPE610 gives one sample a reading. Where in the noise a press begins, differs."""
    daemon = on_mock(make_daemon, "stmpe610")
    with listening(daemon) as events:
        for _ in range(12):
            _, *contact = events.after("press 120,160")
            wait_for_readings(daemon, 150)
            assert events.after("release") == ("up", *contact)


@pytest.mark.parametrize("chip", CHIPS)
def test_the_keys_turn_the_default_map(start_daemon, chip):
    daemon = start_daemon({**touch_settings(chip, swap_xy="yes", flip_x="yes"),
                           "sim.touch_wiring": "swap flip-x"})
    with listening(daemon) as events:
        assert events.tap(30, 290) == approx((30, 290), abs=2)


@pytest.mark.parametrize("chip", ["xpt2046", "tsc2007"])
def test_the_interrupt_line_ends_a_touch_whose_pressure_stays(start_daemon, chip):
    daemon = start_daemon(touch_settings(chip))
    with listening(daemon) as events:
        assert events.after("press 10,20")[0] == "down"
        assert events.after("fault stuck-high IRQ")[0] == "up"


def test_a_chip_is_taken_by_the_name_of_its_overlay(start_daemon):
    assert start_daemon(touch_settings("ads7846")).info()["touch"] == "xpt2046"


def test_a_rotation_lifts_the_finger(start_daemon):
    daemon = start_daemon(touch_settings("ft6336"))
    with listening(daemon) as events:
        events.after("press 10,20")
        daemon.cli("rotate", 90)
        assert events.after(None) == ("up", 0, 10, 20)
        assert events.after("press 50,60 100,200") == ("down", 1, 200, 139)


def test_touch_shares_the_spi_bus_with_a_busy_panel(make_daemon):
    daemon = on_mock(make_daemon, "xpt2046")
    frames = [noise(240, 320, seed) for seed in range(4)]
    stream = threading.Thread(target=daemon.cli, args=("stream", "--every-frame"),
                              kwargs={"input": b"".join(map(np.ndarray.tobytes, frames))})
    with listening(daemon) as events:
        stream.start()
        while stream.is_alive():
            assert events.tap(50, 250) == approx((50, 250), abs=2)
    assert np.array_equal(daemon.screen(), frames[-1])


@pytest.mark.parametrize("chip", [chip for chip in CHIPS if chip != "cst816"])
def test_a_chip_that_goes_is_reported_once_and_found_again(start_daemon, chip):
    daemon = start_daemon(touch_settings(chip))
    with listening(daemon) as events:
        events.after("press 10,20")
        assert events.after("fault no-touch")[0] == "up"
        wait_until(lambda: f"no {chip.upper()} answers" in daemon.info()["touch_state"])
        assert f"no {chip.upper()} answers" in daemon.cli("calibrate", status=1).stderr
        daemon.cli("fill", "red")
        assert (daemon.screen() == 0xF800).all()
        assert events.after("fault none") == approx(("down", 0, 10, 20), abs=2)
    assert daemon.info()["touch_state"] == "ok"
    assert daemon.log().count("answers") == 1


@pytest.mark.parametrize("chip, device, cure", [("xpt2046", "/dev/spidev0.1", "dtparam=spi=on"),
                                                ("ft6336", "/dev/i2c-1", "do_i2c")])
def test_a_missing_device_does_not_stop_the_display(make_daemon, chip, device, cure):
    daemon = on_mock(make_daemon, chip, f"missing={device}")
    daemon.cli("fill", "red")
    assert (daemon.screen() == 0xF800).all()
    state = wait_until(lambda: cure in (text := daemon.info()["touch_state"]) and text)
    assert device in state and state in daemon.log()
    with running_cli(daemon, "touch") as process:
        assert state in process.stderr.readline().decode()


@pytest.mark.parametrize("machine, reason", [(f"held={IRQ}:fan", 'held by "fan"'),
                                             ("irq=5", "did not fall")])
def test_a_bad_interrupt_line_gives_way_to_polling(make_daemon, machine, reason):
    daemon = on_mock(make_daemon, "ft6336", machine)
    with listening(daemon) as events:
        assert events.tap(10, 20) == (10, 20)
    wait_until(lambda: daemon.info()["touch_polled"])
    info = daemon.info()
    assert info["touch_state"] == "ok"
    assert reason in info["why_polled"] and daemon.log().count(reason) == 1


def test_a_missing_uinput_is_reported_once(start_daemon):
    daemon = start_daemon(touch_settings("ft6336", uinput="yes"))
    for rotation in 90, 0:
        daemon.cli("rotate", rotation)
    info = daemon.info()
    usable = os.access("/dev/uinput", os.R_OK | os.W_OK)
    assert info["touch_state"] == "ok"
    assert ("/dev/uinput" not in info["touch_uinput"]) == usable
    assert daemon.log().count("only tftd's own clients") == (0 if usable else 1)


def test_the_chips_own_edges_do_not_keep_the_daemon_awake(start_daemon):
    daemon = start_daemon(touch_settings("xpt2046"))
    [thread] = [task for task in Path(f"/proc/{daemon.process.pid}/task").iterdir()
                if (task / "comm").read_text() == "touch\n"]

    def sleeps():
        return re.search(r"^voluntary_ctxt_switches:\s*(\d+)", (thread / "status").read_text(),
                         re.MULTILINE)[1]

    with listening(daemon) as events:
        # Any polling would wake it within this time; the interrupt lets it sleep on.
        wait_until(lambda: (sleeps(), events.ready(0.3)) == (sleeps(), False))


def test_touch_prints_for_people_and_ends_after_a_count(start_daemon):
    daemon = start_daemon(touch_settings("ft6336"))
    with running_cli(daemon, "touch", "--count", 1) as process:
        os.set_blocking(process.stdout.fileno(), False)
        wiggle_until(daemon, process.stdout.read)
        assert process.wait(PATIENCE) == 0
        assert re.search(r"^up (60,60|70,70) point 0 pressure 0\n\Z",
                         process.stdout.read().decode(), re.MULTILINE)


def test_with_nothing_configured_there_is_touch_that_stays_off_the_desktop(daemon):
    with listening(daemon) as events:
        assert events.tap(10, 20) == (10, 20)
    assert daemon.info()["touch_uinput"] == "off"


def test_without_a_touch_screen_each_program_says_what_to_set(start_daemon):
    daemon = start_daemon({"touch.type": "none"})
    assert daemon.info()["touch"] == "none"
    for command in "touch", "calibrate":
        assert "set touch.type" in daemon.cli(command, status=1).stderr
    paint = run(BUILD / "examples/paint", env={"TFTD_SOCKET": str(daemon.socket)}, status=1)
    assert "set touch.type" in paint.stderr
    daemon.cli("touch", "--count", 0, status=2)


def test_the_paint_example_draws_in_the_chosen_ink_and_wipes(start_daemon):
    daemon = start_daemon(touch_settings("ft6336"))
    white, blue = 0xFFFF, 0x231F

    def shows(x, y, color):
        wait_until(lambda: daemon.sim.glass()[y, x] == color)

    with listening(daemon) as events, \
            running(BUILD / "examples/paint", env={**os.environ, "TFTD_SOCKET": daemon.socket}):
        shows(120, 200, white)
        assert daemon.sim.glass()[20, 154] == blue
        events.tap(154, 20)
        for command in "press 20,100", "press 220,300", "release":
            events.after(command)
        shows(120, 200, blue)
        events.tap(225, 20)
        shows(120, 200, white)


def test_fingers_are_lifted_when_the_daemon_dies(start_daemon):
    daemon = start_daemon(touch_settings("ft6336"))
    with listening(daemon) as events:
        assert events.after("press 10,20 100,200") == ("down", 0, 10, 20)
        assert events.after(None) == ("down", 1, 100, 200)
        daemon.kill()
        assert events.after(None) == ("up", 0, 10, 20)
        assert events.after(None) == ("up", 1, 100, 200)
