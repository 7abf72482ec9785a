"""Each chip, and the ways of cheap modules, as a user meets them."""

import re

import numpy as np
import pytest
from harness import run, wait_until

CHIPS = {
    "ili9325": "9325", "ili9328": "9328", "ili9320": "9320", "lgdp4535": "4535",
    "hx8347g": "7575", "hx8347d": "4747", "ssd1289": "8989", "ili9225": "9225",
    "ili9481": "9481", "r61581": "1581", "gc9a01": "9A01", "ili9163": "9163", "ili9342c": "9342",
}


@pytest.mark.parametrize("mirror", [False, True], ids=["plain", "mirrored"])
@pytest.mark.parametrize("chip", CHIPS)
def test_text_fill_readid_and_screenshot_in_every_direction(start_daemon, tmp_path, chip, mirror):
    # A small glass keeps the screenshots of chips that give one pixel at a time short.
    daemon = start_daemon({"sim.controller": chip, "panel.size": "48x64", "panel.mirror": mirror})
    assert daemon.info()["controller"] == chip and "warning" not in daemon.info()
    reference = None
    for turns in range(4):
        daemon.cli("rotate", 90 * turns)
        daemon.cli("fill", "#0000ff")
        daemon.cli("fill", "#ff0000", "--rect", "1,30,9,5")
        daemon.cli("text", "Fj", "--at", "2,3", "--color", "#00ff00")
        assert daemon.cli("readid").stdout == f"{CHIPS[chip]} {chip.upper()}\n"
        daemon.cli("screenshot", tmp_path / "screen.rgb565")

        seen = np.rot90(daemon.sim.glass(), turns)[:, ::-1 if mirror else 1]
        assert (tmp_path / "screen.rgb565").read_bytes() == seen.tobytes()
        assert (seen[30:35, 1:10] == 0xF800).all() and (seen == 0xF800).sum() == 45
        assert set(np.unique(seen)) == {0x001F, 0x07E0, 0xF800}
        reference = seen[:48, :48] if reference is None else reference
        assert np.array_equal(seen[:48, :48], reference)
    assert daemon.info()["readback"]


def test_an_ili9325_is_repaired_asleep_and_awake(start_daemon):
    daemon = start_daemon({"sim.controller": "ili9325", "panel.check_seconds": 1})
    daemon.cli("fill", "red")
    daemon.sim.command("brown-out")
    wait_until(lambda: (daemon.sim.glass() == 0xF800).all())
    daemon.cli("power", "off")
    daemon.cli("fill", "blue")
    daemon.cli("power", "on")
    assert (daemon.sim.glass() == 0x001F).all() and daemon.stats()["repairs"] == 1


def test_drawing_succeeds_with_the_read_wire_off_and_only_reads_fail(start_daemon):
    daemon = start_daemon({"panel.check_seconds": 1})
    daemon.sim.command("fault no-readback")
    wait_until(lambda: "no longer answers" in daemon.info()["state"])
    daemon.cli("fill", "red")
    daemon.cli("rotate", 90)
    daemon.cli("fill", "blue")
    assert (daemon.sim.glass() == 0x001F).all()
    assert "no longer answers" in daemon.cli("read", "0,0", status=1).stderr
    assert daemon.stats()["repairs"] == 1


@pytest.mark.parametrize("settings, words", [
    ({"sim.film": "yes", "sim.fault": "no-readback"}, "mark of a shield's touch panel"),
    ({"sim.variant": "0101"}, "no chip's ID"),
    ({"sim.variant": "no-id"}, "gives no ID, so it is driven as an ILI9341, with standard"),
    ({"sim.controller": "ili9325", "panel.controller": "ili9341"}, "and is driven as that"),
    ({"sim.variant": "8181b3", "panel.controller": "ili9341"}, "gets standard commands only"),
])
def test_an_uncertain_module_starts_and_is_named_for_what_it_is(start_daemon, settings, words):
    assert words in start_daemon(settings).info()["warning"]


def test_a_panel_that_is_declared_write_only_raises_no_warning(start_daemon):
    daemon = start_daemon({"panel.controller": "ili9341", "sim.bus": "spi", "bus.read": "no"})
    assert "warning" not in daemon.info() and "doctor" not in daemon.log()


def test_every_guess_at_the_glass_is_logged(start_daemon):
    log = start_daemon({"panel.controller": "st7735", "panel.size": "128x128"}).log()
    assert "usually lies at offset 2,3" in log and "memory is taken to be 132x132" in log


def test_hexadecimal_without_0x_in_an_init_file_is_warned_of(make_daemon):
    daemon = make_daemon()
    daemon.config.write_text("[panel]\ninit = init.txt\n")
    (daemon.folder / "init.txt").write_text("command 0x11\ncommand 36 48\n")
    assert "init.txt:2: 36 has no 0x" in run(*daemon.command_line(), "--check").stderr


def start_tracing(daemon):
    plain = daemon.command_line()
    daemon.command_line = lambda: [*plain, "--trace"]
    return daemon.start()


def test_trace_logs_decisions_commands_and_replies_but_no_pixels(make_daemon, daemon):
    traced = start_tracing(make_daemon())
    traced.cli("fill", "#a8a8a8", "--rect", "0,0,20,20")
    traced.cli("read", "0,0")
    log = traced.log()
    for line in ["bus: read D3h: 00 93 41", "panel: driven as an ILI9341, with its own table",
                 "bus: write C0h: 23", "panel: pixels are read after a dummy of 1, in 3 bytes",
                 "bus: write 2Ch", "bus: read pixels by 2Eh"]:
        assert f"tftd: {line}\n" in log
    assert not re.search("2[CE]h:", log)
    assert "bus: " not in daemon.log()


def test_the_low_voltage_table_is_there_for_striped_glass(make_daemon):
    daemon = start_tracing(make_daemon({"panel.controller": "ili9341-low-voltage"}))
    for command in "C0h: 10", "C1h: 00", "C5h: 30 30", "C7h: B7":
        assert f"bus: write {command}\n" in daemon.log()
    daemon.cli("fill", "red")
    assert (daemon.sim.glass() == 0xF800).all() and "warning" not in daemon.info()
