"""ili-cli calibrate, done as a person does it: by looking at the glass and pressing."""

import json
import signal

import numpy as np
import pytest
from pytest import approx

from harness import PATIENCE, noise, wait_until
from touchscreen import CHIPS, listening, running_cli, touch_settings

WAITING, PRESSED = 0xF800, 0x07E0  # the ring around a target

# As release 0.1 writes it: a sensor that is upside down. Every later release must read this.
VERSION_1 = "version = 1\nchip = ft6336\nsize = 240x320\nx = -1 0 239\ny = 0 -1 319\n"


def find_ring(daemon, color, other_than=None):
    def look():
        glass = daemon.sim.glass()
        ring = np.argwhere(glass == color)
        if len(ring) < 50 or not np.isin(glass, [0, 0xFFFF, color]).all():
            return None
        y, x = ring.mean(axis=0)
        # A ring that is still being drawn is not symmetrical.
        whole = {*map(tuple, ring)} == {*map(tuple, np.rint([2 * y, 2 * x] - ring))}
        return whole and (x, y) != other_than and (round(x), round(y))

    return wait_until(look)


def calibrate(daemon, *arguments, finger=lambda index, x, y: (x, y), status=0):
    with running_cli(daemon, "calibrate", *arguments) as process:
        target = None
        for index in range(5):
            target = find_ring(daemon, WAITING, target)
            daemon.sim.command("press {},{}".format(*finger(index, *target)))
            find_ring(daemon, PRESSED)
            daemon.sim.command("release")
        output, errors = process.communicate(timeout=PATIENCE)
    assert process.returncode == status, errors
    return (output + errors).decode()


def show_noise(daemon):
    info = daemon.info()
    picture = noise(info["width"], info["height"])
    daemon.cli("stream", input=picture.tobytes())
    return daemon.sim.glass()


def saved_file(daemon):
    return daemon.folder / "touch.calibration"


@pytest.mark.parametrize("chip, mirror", zip(CHIPS, ["no", "yes"]))
def test_a_calibration_holds_after_rotations_and_a_restart(start_daemon, chip, mirror):
    daemon = start_daemon({**touch_settings(chip), "panel.rotation": 90, "panel.mirror": mirror})
    daemon.sim.command("touch-wiring swap flip-y skew")
    picture = show_noise(daemon)
    result = json.loads(calibrate(daemon, "--json"))
    assert result["error"] < 1.5 and result["file"] == str(saved_file(daemon))
    assert np.array_equal(daemon.sim.glass(), picture)

    with listening(daemon) as events:
        for rotation, x, y in (90, 300, 15), (180, 20, 100):
            daemon.cli("rotate", rotation)
            assert events.tap_pixel(x, y) == approx((x, y), abs=2)

    daemon.stop()
    daemon.settings["panel.rotation"] = 0
    daemon.start().sim.command("touch-wiring swap flip-y skew")
    assert daemon.info()["touch_calibrated"]
    with listening(daemon) as events:
        assert events.tap_pixel(200, 50) == approx((200, 50), abs=2)


@pytest.mark.parametrize("finger, reason", [
    (lambda index, x, y: (x + 40 * (index == 3), y), "the presses disagree"),
    (lambda index, x, y: (100, 100), "one place"),
])
def test_a_bad_fit_changes_nothing(make_daemon, finger, reason):
    daemon = make_daemon(touch_settings("ft6336"))
    saved_file(daemon).write_text(VERSION_1)
    picture = show_noise(daemon.start())
    assert reason in calibrate(daemon, finger=finger, status=1)
    assert np.array_equal(daemon.sim.glass(), picture)
    assert saved_file(daemon).read_text() == VERSION_1
    with listening(daemon) as events:
        assert events.tap(10, 20) == (229, 299)


@pytest.mark.parametrize("text, reason", [
    (VERSION_1[:-6], "is damaged: line 5"),
    (VERSION_1.replace("version = 1", "version = 2"), "has version 2"),
    (VERSION_1.replace("240x320", "320x480"), "is for another screen"),
])
def test_a_file_that_cannot_be_used_is_reported_and_left_alone(make_daemon, text, reason):
    daemon = make_daemon(touch_settings("ft6336"))
    saved_file(daemon).write_text(text)
    info = daemon.start().info()
    assert not info["touch_calibrated"] and reason in info["why_not_calibrated"]
    assert daemon.log().count(reason) == 1
    with listening(daemon) as events:
        assert events.tap(10, 20) == (10, 20)
    assert saved_file(daemon).read_text() == text


def test_giving_up_puts_the_picture_back(start_daemon):
    daemon = start_daemon(touch_settings("xpt2046"))
    picture = show_noise(daemon)
    with running_cli(daemon, "calibrate") as process:
        find_ring(daemon, WAITING)
        process.terminate()
        assert process.wait(PATIENCE) == -signal.SIGTERM
    assert np.array_equal(daemon.sim.glass(), picture)

    assert "target 1 was not pressed" in daemon.cli("calibrate", "--timeout", 1, status=1).stderr
    assert np.array_equal(daemon.sim.glass(), picture)

    with running_cli(daemon, "calibrate") as process:
        find_ring(daemon, WAITING)
        daemon.cli("rotate", 180)
        assert b"rotated" in process.communicate(timeout=PATIENCE)[1]
    assert np.array_equal(daemon.screen(), picture)
    assert not saved_file(daemon).exists()
