"""ili-cli mirror, on the imitation devices of tests/unit/mirror/screens.c."""

import numpy as np
import pytest

from harness import BUILD, PATIENCE, noise, rgb565, wait_until
from running import running, wait_for_screen
from scanouts import XRGB8888, Screen

BROADCOM_T_TILED, BROADCOM_UIF = 7 << 56 | 1, 7 << 56 | 6
CURSOR_BUFFER = 9
WIDTH, HEIGHT = 64, 96


@pytest.fixture
def daemon(start_daemon):
    return start_daemon({"panel.size": f"{WIDTH}x{HEIGHT}"})


@pytest.fixture
def env(tmp_path):
    return {"LD_PRELOAD": str(BUILD / "tests/unit/mirror/libscreens.so"), "SCREENS": str(tmp_path),
            "ASAN_OPTIONS": "verify_asan_link_order=0"}


@pytest.mark.parametrize("name, state", [
    ("card1", {}), ("card0", {"has_prime": False, "has_atomic": False}), ("fb0", {})])
def test_finds_a_panned_picture(daemon, env, tmp_path, name, state):
    pixels = Screen(tmp_path / name, **state).show(noise(100, 200), x=5, y=100, width=WIDTH,
                                                   height=HEIGHT)
    daemon.cli("mirror", "--once", env=env)
    assert np.array_equal(daemon.screen(), pixels[100:100 + HEIGHT, 5:5 + WIDTH])


def test_crops_and_scales_between_bars(daemon, env, tmp_path):
    small = np.random.default_rng(1).integers(0, 256, (60, 80, 4), dtype=np.uint8)
    Screen(tmp_path / "card0").show(small.repeat(3, 0).repeat(3, 1), format=XRGB8888)
    daemon.cli("fill", "red")
    daemon.cli("mirror", "--once", "--output", "hdmi-a-1", "--crop", "6,9,192,144", env=env)
    expected = np.zeros((HEIGHT, WIDTH))
    expected[24:72] = rgb565(small[3:51, 2:66, 2::-1])
    assert np.array_equal(daemon.screen(), expected)


def test_follows_flips_pointer_modes_rotation_and_a_restart(daemon, env, tmp_path):
    card = Screen(tmp_path / "card0")
    card.show(noise(WIDTH, HEIGHT))
    with running(daemon, "mirror", "--fps", 100, env=env) as mirror:
        # The last reuses an ID for a new buffer, as the kernel does.
        for seed, buffer in enumerate((2, 3, 2), start=2):
            pixels = card.show(noise(WIDTH, HEIGHT, seed), buffer)
            wait_for_screen(daemon, mirror, pixels)

        card.store(CURSOR_BUFFER, np.full((32, 32), 0xFFFF0000, "<u4"))
        card.set(has_cursor=True, cursor_x=60, cursor_y=30)
        pixels[30:62, 60:] = 0xF800
        wait_for_screen(daemon, mirror, pixels)

        wide = card.show(noise(HEIGHT, WIDTH), has_cursor=False)
        daemon.cli("rotate", 90)
        wait_for_screen(daemon, mirror, wide)

        daemon.kill()
        daemon.settings["panel.rotation"] = 90
        wait_for_screen(daemon.start(), mirror, wide)
        mirror.terminate()
        assert mirror.wait(PATIENCE) == 0
        assert mirror.stderr.read() == b""


def test_a_tiled_pointer_is_read_as_the_picture_is(daemon, env, tmp_path):
    card = Screen(tmp_path / "card0", modifier=BROADCOM_T_TILED)
    card.show(np.full((HEIGHT, WIDTH), 0x001F, "<u2"), has_cursor=True, cursor_x=10, cursor_y=20)
    # A tile's quarters are stored in the order top left, bottom left, bottom right, top right.
    card.store(CURSOR_BUFFER, np.repeat([0xFFFF0000, 0xFF00FF00, 0, 0xFFFFFFFF], 256).astype("<u4"))
    daemon.cli("mirror", "--once", env=env)
    expected = np.full((HEIGHT, WIDTH), 0x001F)
    expected[20:52, 10:42] = np.kron([[0xF800, 0xFFFF], [0x07E0, 0x001F]], np.ones((16, 16)))
    assert np.array_equal(daemon.screen(), expected)


def test_waits_for_an_output_and_outlives_its_card(daemon, env, tmp_path):
    card = Screen(tmp_path / "card0")
    Screen(tmp_path / "fb0").show(noise(WIDTH, HEIGHT, 9))
    with running(daemon, "mirror", env=env) as mirror:
        assert b"video=HDMI-A-1:" in mirror.stderr.readline()
        wait_for_screen(daemon, mirror, card.show(noise(WIDTH, HEIGHT)))
        assert b"is back" in mirror.stderr.readline()

        card.set(buffer=0)
        assert b"no picture on HDMI-A-1" in mirror.stderr.readline()
        wait_until(lambda: not daemon.screen().any())

        card.path.unlink()
        wait_for_screen(daemon, mirror, Screen(tmp_path / "card2").show(noise(WIDTH, HEIGHT, 2)))


def test_waits_for_an_absent_daemon_until_it_is_stopped(daemon, env, tmp_path):
    card = Screen(tmp_path / "card0")
    first = card.show(noise(WIDTH, HEIGHT))
    with running(daemon, "mirror", env=env) as mirror:
        wait_for_screen(daemon, mirror, first)
        daemon.kill()
        second = card.show(noise(WIDTH, HEIGHT, 2))
        assert b"waiting for it to come back" in mirror.stderr.readline()
        wait_for_screen(daemon.start(), mirror, second)
        assert b"tftd is back" in mirror.stderr.readline()

        daemon.kill()
        card.show(first)
        assert b"waiting for it to come back" in mirror.stderr.readline()
        mirror.terminate()
        assert mirror.wait(PATIENCE) == 0


def test_lets_the_console_return_when_a_program_leaves(daemon, env, tmp_path):
    card = Screen(tmp_path / "card0")
    game = card.show(noise(WIDTH, HEIGHT))
    with running(daemon, "mirror", "--from", "/dev/dri/card0", env=env) as mirror:
        wait_for_screen(daemon, mirror, game)
        console = Screen(tmp_path / "card0.next").show(noise(WIDTH, HEIGHT, 2), buffer=2)
        card.set(buffer=0)
        wait_for_screen(daemon, mirror, console)


@pytest.mark.parametrize("state, arguments, message", [
    ({"privileged": False}, [], "CAP_SYS_ADMIN"),
    ({"modifier": BROADCOM_UIF}, [], "BROADCOM UIF"),
    ({"buffer": 0}, ["--once"], "force a mode"),
    ({"y": 1}, [], "does not fit"),
    ({}, ["--output", "DSI-1"], "choose from: HDMI-A-1"),
    ({}, ["--from", "/dev/fb3"], "/dev/fb3: no such device"),
    ({}, ["--from", __file__], "neither a card"),
])
def test_refusals_leave_the_screen_alone(daemon, env, tmp_path, state, arguments, message):
    card = Screen(tmp_path / "card0")
    card.show(noise(WIDTH, HEIGHT))
    card.set(**state)
    daemon.cli("fill", "0x1234")
    assert message in daemon.cli("mirror", *arguments, env=env, status=1).stderr
    assert (daemon.screen() == 0x1234).all()


def test_no_screen_at_all(daemon, env):
    assert "vc4-kms-v3d" in daemon.cli("mirror", env=env, status=1).stderr
    assert "not be empty" in daemon.cli("mirror", "--crop", "0,0,0,9", env=env, status=2).stderr
