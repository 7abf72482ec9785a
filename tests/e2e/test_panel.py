"""ili-cli's commands for the panel, against what the glass shows."""

import json
import os

import numpy as np
import pytest
from harness import ILI_CLI, noise, rgb565, run, wait_until
from PIL import Image


def show(daemon, picture):
    daemon.cli("stream", input=picture.tobytes())


def test_with_nothing_configured_the_simulator_runs_and_says_so(daemon):
    info = daemon.info()
    assert (info["bus"], info["simulated"], info["state"]) == ("sim", True, "ok")
    assert (info["controller"], info["width"], info["height"]) == ("ili9341", 240, 320)
    assert "simulated" in daemon.cli("info").stdout
    assert "the panel is simulated" in daemon.log()
    assert not daemon.sim.glass().any()


def test_readid_asks_the_panel(daemon):
    assert daemon.cli("readid").stdout == "9341 ILI9341\n"
    assert json.loads(daemon.cli("readid", "--json").stdout) == {"id": "9341", "name": "ILI9341"}
    daemon.sim.command("fault no-readback")
    assert "no readback" in daemon.cli("readid", status=1).stderr


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_random_pixels_land_and_read_back(daemon, tmp_path, rotation):
    daemon.cli("rotate", rotation)
    info = daemon.info()
    picture = noise(info["width"], info["height"], seed=rotation)
    show(daemon, picture)
    assert np.array_equal(daemon.sim.glass(), np.rot90(picture, -rotation // 90))

    daemon.cli("screenshot", tmp_path / "screen.rgb565")
    daemon.cli("screenshot", tmp_path / "screen.PNG")
    assert (tmp_path / "screen.rgb565").read_bytes() == picture.tobytes()
    assert np.array_equal(rgb565(Image.open(tmp_path / "screen.PNG").convert("RGB")), picture)
    assert daemon.sim.counters()["pixels_read"] >= 2 * picture.size


def test_read_comes_from_the_panel_and_not_from_a_copy(start_daemon):
    daemon = start_daemon({"panel.check_seconds": 0})
    daemon.cli("fill", "red")
    assert daemon.cli("read", "3,4").stdout == "0xF800 #ff0000\n"
    assert json.loads(daemon.cli("read", "3,4", "--json").stdout) == {
        "x": 3, "y": 4, "rgb565": "0xF800", "color": "#ff0000"}
    daemon.sim.command("fault no-readback")
    assert not daemon.cli("read", "3,4").stdout.startswith("0xF800")


def test_a_rotation_keeps_the_top_left_of_the_picture(daemon):
    picture = noise(240, 320)
    show(daemon, picture)
    daemon.cli("rotate", 180)
    assert np.array_equal(daemon.screen(), picture)
    daemon.cli("rotate", 90)
    assert np.array_equal(daemon.screen(), np.pad(picture[:240], ((0, 0), (0, 80))))


def test_a_write_only_panel_draws_and_says_why_it_cannot_read(start_daemon, tmp_path):
    daemon = start_daemon({"panel.controller": "ili9341", "bus.rd": "none"})
    daemon.cli("fill", "blue")
    assert (daemon.sim.glass() == 0x001F).all()
    assert "write-only" in daemon.log() and not daemon.info()["readback"]
    for command in ["readid"], ["read", "0,0"]:
        assert "without bus.rd" in daemon.cli(*command, status=1).stderr
    warning = daemon.cli("screenshot", tmp_path / "screen.rgb565").stderr
    assert "saving tftd's record" in warning and "without bus.rd" in warning
    assert (tmp_path / "screen.rgb565").read_bytes() == daemon.sim.glass().tobytes()


@pytest.mark.parametrize("settings, warning", [
    ({"sim.variant": "id:1234"}, "ID 1234 is not known"),
    ({"sim.variant": "1602"}, "not the pixels"),
    ({"sim.controller": "st7796s", "panel.controller": "ili9486"}, "says it is an ST7796S"),
])
def test_an_uncertain_id_only_warns(start_daemon, settings, warning):
    daemon = start_daemon(settings)
    assert warning in daemon.log() and warning in daemon.info()["warning"]


def test_power_keeps_the_picture_and_the_brightness(daemon):
    daemon.cli("power", "off")
    assert (daemon.sim.glass() == 0xFFFF).all() and not daemon.info()["power"]
    assert daemon.sim.command("backlight") == "0"
    daemon.cli("fill", "red")
    daemon.cli("power", "on")
    assert (daemon.sim.glass() == 0xF800).all()
    assert daemon.sim.command("backlight") == "1"


@pytest.mark.parametrize("active_low, on, off", [("no", "1", "0"), ("yes", "0", "1")])
def test_a_backlight_on_a_pin_has_either_polarity(start_daemon, active_low, on, off):
    daemon = start_daemon({"backlight.pin": 4, "backlight.active_low": active_low})
    assert daemon.sim.command("backlight") == on
    daemon.cli("backlight", 0)
    assert daemon.sim.command("backlight") == off
    daemon.cli("backlight", "1%")
    assert daemon.sim.command("backlight") == on


def test_a_backlight_on_pwm_dims(start_daemon, tmp_path):
    channel = tmp_path / "pwm1"
    channel.mkdir()
    for name in "period", "duty_cycle", "enable":
        (channel / name).write_text("0\n")
    daemon = start_daemon({"backlight.pwm_chip": tmp_path, "backlight.pwm_channel": 1,
                           "backlight.pwm_hz": "2kHz", "backlight.brightness": 80})

    def read(name):
        return int((channel / name).read_text())

    assert (read("period"), read("duty_cycle"), read("enable")) == (500000, 400000, 1)
    daemon.cli("backlight", 25)
    assert read("duty_cycle") == 125000
    daemon.cli("power", "off")
    assert read("duty_cycle") == 0
    daemon.cli("power", "on")
    assert read("duty_cycle") == 125000


def test_without_a_backlight_the_command_says_what_to_set(start_daemon):
    daemon = start_daemon({"backlight.pin": "none"})
    assert "set backlight.pin" in daemon.cli("backlight", 50).stderr


def test_stats_agree_with_what_the_panel_took(start_daemon):
    daemon = start_daemon({"panel.check_seconds": 0, "panel.sync": "off"})

    def counts():
        seen = daemon.sim.counters()
        return np.array([daemon.stats()["bytes"], seen["commands"] + seen["data_words"]])

    before = counts()
    daemon.cli("fill", "red", "--rect", "10,20,30,40")
    after = counts()
    told, seen = after - before
    assert told == seen and 2 * 30 * 40 < seen <= 2 * 30 * 40 + 11
    daemon.cli("fill", "red", "--rect", "10,20,30,40")
    assert np.array_equal(counts(), after)


@pytest.mark.parametrize("arguments, status, message", [
    (["rotate", 45], 2, "270"),
    (["rotate"], 2, "DEGREES"),
    (["power", "maybe"], 2, "off"),
    (["backlight", 101], 2, "100"),
    (["read", "1"], 2, "X,Y"),
    (["read", "240,0"], 1, "outside the screen, which is 240x320"),
    (["screenshot", "screen.gif"], 2, ".png or .rgb565"),
    (["screenshot", "/no/such/folder.rgb565"], 1, "No such file"),
    (["screenshot", "/no/such/folder.png"], 1, "No such file"),
    (["frobnicate"], 2, "unknown command"),
])
def test_bad_arguments_are_named(daemon, arguments, status, message):
    assert message in daemon.cli(*arguments, status=status).stderr


def test_with_no_daemon_it_says_how_to_start_one(tmp_path):
    result = run(ILI_CLI, "info", status=1, env={"TFTD_SOCKET": str(tmp_path / "none")})
    assert "systemctl enable --now tftd" in result.stderr


def test_joining_the_group_is_not_advised_for_a_daemon_run_by_hand(daemon):
    daemon.socket.chmod(0)
    unprivileged = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    said = run(*unprivileged, ILI_CLI, "--socket", daemon.socket, "info", status=1).stderr
    assert "started by hand" in said and "usermod" not in said


def test_a_brown_out_is_repainted_unasked_and_logged_once(daemon):
    picture = noise(240, 320)
    show(daemon, picture)
    daemon.sim.command("brown-out")
    wait_until(lambda: np.array_equal(daemon.sim.glass(), picture))
    daemon.cli("readid")
    assert daemon.log().count("lost its settings") == 1
    assert daemon.stats()["repairs"] == 1


def test_a_write_only_panel_gets_its_timed_refresh(start_daemon):
    daemon = start_daemon({"panel.controller": "ili9341", "sim.bus": "spi", "sim.miso": "no",
                           "panel.refresh_seconds": 1})
    daemon.cli("fill", "red")
    daemon.sim.command("brown-out")
    wait_until(lambda: (daemon.sim.glass() == 0xF800).all())


def test_a_bus_error_reaches_whoever_waits_and_loses_nothing(start_daemon):
    daemon = start_daemon({"sim.bus": "spi"})
    daemon.sim.command("fault io-error")
    for color in "red", "blue":
        assert "Input/output error" in daemon.cli("fill", color, status=1).stderr
    assert "Input/output error" in daemon.info()["state"]
    daemon.sim.command("fault none")
    wait_until(lambda: daemon.info()["state"] == "ok")
    assert (daemon.sim.glass() == 0x001F).all()
    assert daemon.log().count("keeps trying") == 1 and daemon.log().count("works again") == 1
