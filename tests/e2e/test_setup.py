"""What ili-cli setup does to a card's files, and how it takes that back."""

import os
import pty
import subprocess

import pytest
from cards import CMDLINE, STOCK, Card
from harness import ILI_CLI, PATIENCE, ROOT, TFTD, run

SPI, I2C, NO_MISO = "dtparam=spi=on", "dtparam=i2c_arm=on", "dtoverlay=spi0-2cs,no_miso"
VENDOR = STOCK + "dtoverlay=tft35a:rotate=270\nhdmi_force_hotplug=1\n"


def append(path, text):
    path.write_bytes(path.read_bytes() + text.encode())


def assert_repeats_and_undoes(card, before, *arguments):
    after = card.files()
    card.setup(*arguments)
    assert card.files() == after
    card.setup("--undo")
    assert card.files() == before


@pytest.mark.parametrize("arguments, config, lines", [
    ("tft35a", "", [SPI]),
    ("tft35a", "dtparam=audio=on,spi\n", ["dtparam=audio=on,spi"]),
    ("tft35a", "dtoverlay=spi0-2cs\n", ["dtoverlay=spi0-2cs"]),
    ("tft35a", "dtparam=spi=on  # for the screen\n", ["dtparam=spi=on  # for the screen"]),
    ("tft35a", "DTPARAM = spi=on\n", ["DTPARAM = spi=on", SPI]),
    ("tft35a", "dtparam=spi=on\ndtparam=audio=on,spi=off\n", [SPI, "dtparam=audio=on"]),
    ("tft35a", "dtoverlay=spi0-1cs\n", [SPI]),
    ("tft35a", f"{NO_MISO}\n", [SPI]),
    ("shield-2.4", "dtparam=spi=off\n", ["dtparam=spi=off"]),
    ("pitft-2.8-capacitive", "dtparam=i2c=off\n", [SPI, I2C]),
    ("pirate-audio", f"{SPI}\n", [SPI, NO_MISO]),
    ("pirate-audio", f"{NO_MISO}\n", [NO_MISO]),
    ("pimoroni-0.96-back", "dtoverlay=spi0-1cs,cs0_pin=5\n",
     ["dtoverlay=spi0-1cs,cs0_pin=5", "dtoverlay=spi0-1cs,cs0_pin=5,no_miso"]),
    ("pitft-3.5", f"{SPI}\n", ["dtoverlay=", SPI]),
    ("pitft-3.5", f"dtoverlay=\n{SPI}\n", ["dtoverlay=", SPI]),
    ("pitft-3.5", "", ["dtoverlay=", SPI]),
    ("mz61581", f"{SPI}\nenable_uart=1\n", [SPI, "enable_uart=1", "enable_uart=0"]),
    ("mz61581", f"{SPI}\nenable_uart=0\n", [SPI, "enable_uart=0"]),
    ("waveshare-2.0 --dim", f"{SPI}\n", [SPI, "dtoverlay=pwm,pin=18,func=2"]),
    ("waveshare-2.0 --dim", f"{SPI}\ndtoverlay=pwm-2chan\n", [SPI, "dtoverlay=pwm-2chan"]),
    ("pirate-audio --dim", f"{NO_MISO}\ndtoverlay=pwm,pin=18\n",
     [NO_MISO, "dtoverlay=pwm,pin=18", "dtoverlay=pwm-2chan,pin=18,func=2,pin2=13,func2=4"]),
    ("pirate-audio --dim", f"{NO_MISO}\ndtoverlay=pwm-2chan\n",
     [NO_MISO, "dtoverlay=pwm-2chan", "dtoverlay=pwm-gpio,gpio=13"]),
    ("piscreen --dim", f"{SPI}\n", [SPI, "dtoverlay=pwm-gpio,gpio=22"]),
    ("waveshare-2.0 --set bus.device=/dev/spidev1.1 --set backlight.pin=22", "",
     ["dtoverlay=spi1-2cs"]),

    # Overlays that are in the way go, with their parameters. Others stay.
    ("tft35a", "dtoverlay=waveshare35a\ndtoverlay=ads7846,penirq=17\n", [SPI]),
    ("tft35a", "dtoverlay=mhs35\ndtparam=rotate=90\ndtparam=fps=9,audio=on\ndtparam=i2s=on\n",
     ["dtparam=audio=on", "dtparam=i2s=on", SPI]),
    ("tft35a", "dtoverlay=mhs35\ndtparam=fps=9,spi=off,i2s=on\n", ["dtparam=i2s=on", SPI]),
    ("tft35a", "dtoverlay=mipi-dbi-spi\ndtparam=width=240\ndtoverlay=x\ndtparam=speed=1\n",
     ["dtoverlay=x", "dtparam=speed=1", SPI]),
    ("tft35a", "dtoverlay=fbtft,spi1-0,ili9341,dc_pin=24\n", [SPI]),
    ("tft35a", "dtoverlay=fbtft,spi1-0,ili9341,dc_pin=5\n",
     ["dtoverlay=fbtft,spi1-0,ili9341,dc_pin=5", SPI]),

    # This is a Pi 5.
    ("tft35a", f"[pi5]\n{SPI}\n[all]\n", ["[pi5]", SPI, "[all]"]),
    ("tft35a", f"[pi4]\n{SPI}\ndtoverlay=mhs35\n", ["[pi4]", SPI, "dtoverlay=mhs35", "[all]", SPI]),
    ("tft35a", f"[none]\n[pi5]\n{SPI}\n[all]\n", ["[none]", "[pi5]", SPI, "[all]", SPI]),
    ("tft35a", f"[gpio4=1]\n{SPI}\ndtoverlay=mhs35\n", ["[gpio4=1]", SPI, "[all]", SPI]),
])
def test_config_txt_gets_what_the_board_needs(tmp_path, arguments, config, lines):
    card = Card(tmp_path, config, "5 Model B")
    before = card.files()
    card.setup(*arguments.split(), "--yes")
    assert card.lines() == lines
    assert_repeats_and_undoes(card, before, *arguments.split())


AS_SAVED = {
    "crlf": VENDOR.replace("\n", "\r\n").encode(),
    "cr": VENDOR.replace("\n", "\r").encode(),
    "mixed": VENDOR.replace("\n", "\r\n", 3).encode(),
    "no last newline": VENDOR.rstrip().encode(),
    "the overlay last, with no newline": b"a=1\r\ndtoverlay=tft35a",
    "byte-order mark": "dtoverlay=tft35a\n".encode("utf-8-sig"),
    "latin-1 and blanks": b"# \xc9cran \xff\n \t\n  dtoverlay=tft35a \t\n\n\n",
    "a long line": b"#" + b"x" * 100000 + b"\n" + VENDOR.encode(),
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_every_other_byte_is_kept(tmp_path, form):
    original = AS_SAVED[form]
    card = Card(tmp_path, original)
    before = card.files()
    card.setup("pitft-3.5", "--yes")

    edited = card.config.read_bytes()
    ours = (b"# tftd added", b"# tftd ended", b"dtoverlay=\r", b"dtoverlay=\n", SPI.encode())
    mark = b"\xef\xbb\xbf" if form == "byte-order mark" else b""
    rest = [line for line in edited.removeprefix(mark).splitlines(keepends=True)
            if not line.startswith(ours)]
    kept = mark + b"".join(rest).replace(b"# tftd turned off: ", b"")
    assert kept == original or (kept.rstrip(b"\r\n") == original and "newline" in form)
    assert {line[len(line.rstrip(b"\r\n")):] for line in edited.splitlines(True)} <= {
        line[len(line.rstrip(b"\r\n")):] for line in original.splitlines(True)}
    assert not [line for line in card.lines() if "tft35a" in line]
    assert (card.boot / "config.txt.before-tftd").read_bytes() == original
    assert_repeats_and_undoes(card, before, "pitft-3.5", "--yes")


def test_the_file_is_replaced_in_one_step_through_a_link_and_keeps_its_mode(tmp_path):
    card = Card(tmp_path)
    real = card.config.rename(card.boot / "real.txt")
    card.config.symlink_to("real.txt")
    real.chmod(0o640)
    with open(real) as former:
        card.setup("tft35a", "--yes")
        assert former.read() == STOCK
    assert card.config.is_symlink() and SPI in card.lines("real.txt")
    assert real.stat().st_mode & 0o777 == 0o640


def test_an_older_system_has_its_file_in_boot(tmp_path):
    card = Card(tmp_path)
    card.config.rename(card.root / "boot/config.txt")
    card.setup("tft35a", "--yes")
    assert SPI in card.lines("../config.txt")


def test_included_files_count_and_are_edited(tmp_path):
    card = Card(tmp_path, "include usercfg.txt\n")
    card.write("boot/firmware/usercfg.txt", f"{SPI}\ndtoverlay=mhs35\n[cm4]\n")
    before = card.files()
    card.setup("pirate-audio", "--yes")
    assert card.lines() == ["include usercfg.txt", "[all]", NO_MISO]
    assert card.lines("usercfg.txt") == [SPI, "[cm4]"]
    assert_repeats_and_undoes(card, before, "pirate-audio")


def test_a_file_that_is_included_twice_is_edited_once(tmp_path):
    card = Card(tmp_path, "[pi4]\ninclude lcd.txt\n[pi3]\ninclude lcd.txt\n[all]\n")
    card.write("boot/firmware/lcd.txt", "dtoverlay=mhs35\ndtparam=fps=9,i2s=on\n")
    before = card.files()
    card.setup("tft35a", "--yes")
    assert card.lines("lcd.txt") == ["dtparam=i2s=on"]
    assert_repeats_and_undoes(card, before, "tft35a")


@pytest.mark.parametrize("answer", ["", "\n", "n\n", "maybe\n"])
def test_without_consent_the_change_is_shown_and_nothing_is_done(tmp_path, answer):
    card = Card(tmp_path, VENDOR)
    before = card.files()
    result = card.setup("tft35a", input=answer, status=1)
    assert "- dtoverlay=tft35a:rotate=270" in result.stdout and f"+ {SPI}" in result.stdout
    assert "nothing was changed" in result.stderr and card.files() == before


@pytest.mark.parametrize("answers, has_clock, has_buffer", [
    ("y\n", False, False), ("Yes\ny\nn\n", True, False), ("y\n\ny\n", False, True)])
def test_each_offer_needs_its_own_consent(tmp_path, answers, has_clock, has_buffer):
    card = Card(tmp_path, model="4 Model B")
    cmdline = card.write("boot/firmware/cmdline.txt", CMDLINE)
    before = card.files()
    card.setup("tft35a", input=answers)
    assert (card.lines()[-3:] == ["[pi4]", "core_freq_min=500", "[all]"]) == has_clock
    assert cmdline.read_text() == CMDLINE.replace("\n", " spidev.bufsiz=65536" * has_buffer + "\n")
    assert_repeats_and_undoes(card, before, "tft35a")


@pytest.mark.parametrize("model, config, board, added", [
    ("Zero 2 W", "", "tft35a", ["core_freq_min=400"]),
    ("3 Model B Plus", "core_freq=300\n", "tft35a", ["core_freq_min=300"]),
    ("3 Model B Plus", "core_freq=450\n", "tft35a", []),
    ("4 Model B", "gpu_freq=750\n", "tft35a", []),
    ("4 Model B", "hdmi_enable_4kp60=1\n", "tft35a", ["core_freq_min=550"]),
    ("3 Model B", "enable_uart=1\n", "tft35a", []),
    ("4 Model B", "force_turbo=1\n", "tft35a", []),
    ("4 Model B", "", "shield-2.4", []),
    ("5 Model B", "", "tft35a", []),
    (None, "", "tft35a", []),
])
def test_a_steady_clock_is_offered_only_where_it_helps(tmp_path, model, config, board, added):
    card = Card(tmp_path, config, model)
    card.setup(board, "--yes")
    assert [line for line in card.lines() if line.startswith("core_freq_min")] == added


def test_undo_loses_none_of_the_users_later_edits(tmp_path):
    card = Card(tmp_path, VENDOR + "[cm5]\nlast=1", "4 Model B")
    cmdline = card.write("boot/firmware/cmdline.txt", CMDLINE)
    card.write("etc/tftd/tftd.conf", "# mine\n")
    card.setup("pirate-audio", "--yes")

    text = card.config.read_text().replace("audio=on", "audio=off")
    text = text.replace(f"\n{SPI}\n", f"\n{SPI}\ngpio=25=op,dh\n")
    card.config.write_text(text + "arm_boost=1\n")
    cmdline.write_text(cmdline.read_text().replace("\n", " quiet\n"))
    append(card.settings, "[panel]\nrotation = 180\n")
    edited = card.files()
    card.setup("pirate-audio", "--yes")
    assert card.files() == edited

    card.setup("--undo")
    assert card.config.read_text() == (VENDOR.replace("audio=on", "audio=off")
                                       + "[cm5]\nlast=1\n[all]\ngpio=25=op,dh\narm_boost=1\n")
    assert cmdline.read_text() == CMDLINE.replace("\n", " quiet\n")
    assert card.settings.read_text() == "# mine\n"
    assert card.files()["etc/tftd/tftd.conf.before-undo"] == edited["etc/tftd/tftd.conf"]


def test_a_line_of_setups_that_the_user_has_changed_is_the_users(tmp_path):
    card = Card(tmp_path, "", "4 Model B")
    card.setup("tft35a", "--yes")
    card.config.write_text(card.config.read_text().replace("=500\n", "=400\n"))
    card.setup("--undo")
    assert card.config.read_text() == "[pi4]\ncore_freq_min=400\n[all]\n"


def test_another_board_takes_the_first_ones_place(tmp_path):
    card = Card(tmp_path, "")
    card.write("etc/tftd/tftd.conf", (ROOT / "systemd/tftd.conf").read_bytes())
    before = card.files()
    for name in "pirate-audio", "pitft-3.5", "mz61581", "tft35a":
        card.setup(name, "--yes")
    assert card.lines() == [SPI]
    assert "board = goodtft-3.5" in card.settings.read_text()
    assert_repeats_and_undoes(card, before, "tft35a")


def test_no_configuration_is_ever_lost(tmp_path):
    card = Card(tmp_path, f"{SPI}\n")
    texts = [b"not even \xff valid", b"[panel]\nrotation = 90\n", b"[bus]\ntype = sim\n"]
    for text, name in zip(texts, ["tft35a", "mhs35", "piscreen"]):
        card.settings.write_bytes(text)
        card.setup(name)
    assert set(texts) <= set(card.files().values())
    card.setup("--undo")
    assert card.settings.read_bytes() == texts[0] and set(texts) <= set(card.files().values())


def test_a_setting_joins_those_of_the_same_board(tmp_path):
    card = Card(tmp_path)
    card.setup("waveshare-2.0", "--yes", "--set", "panel.rotation=90")
    card.setup("waveshare-2.0", "--set=backlight.brightness=50")
    assert [line for line in card.settings.read_text().splitlines() if line[:1].isalpha()] == [
        "board = waveshare-2.0", "rotation = 90", "brightness = 50"]


def test_an_import_can_be_repeated_and_undone(tmp_path):
    card = Card(tmp_path, VENDOR)
    before = card.files()
    card.setup("--from", card.config, "--yes")
    assert "\nrotation = 270\n" in card.settings.read_text()
    assert "valid" in run(TFTD, "--check", "--config", card.settings).stdout
    assert_repeats_and_undoes(card, before, "--from", card.config)


def test_the_loss_of_the_overlays_console_is_announced(tmp_path):
    card = Card(tmp_path, VENDOR)
    card.write("boot/firmware/cmdline.txt", "rootwait fbcon=map:10\n")
    said = card.setup("tft35a", status=1).stdout
    assert "Add --screen" in said and "take fbcon=map: out" in said
    assert "Add --screen" not in card.setup("tft35a", "--screen", status=1).stdout


def test_a_link_to_an_example_is_set_aside_and_the_example_stays(tmp_path):
    card = Card(tmp_path)
    example = card.write("usr/share/example.conf", "# an example\n")
    card.settings.symlink_to("../../usr/share/example.conf")
    before = card.files()
    card.setup("tft35a", "--yes")
    assert example.read_text() == "# an example\n" and not card.settings.is_symlink()
    assert_repeats_and_undoes(card, before, "tft35a")
    assert card.settings.is_symlink()


def test_an_edit_made_while_the_question_waits_is_not_overwritten(tmp_path):
    card = Card(tmp_path)
    with subprocess.Popen([ILI_CLI, "setup", "--root", card.root, "tft35a"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert any(SPI in line for line in process.stdout)
        append(card.config, "arm_boost=1\n")
        assert "was edited meanwhile" in process.communicate("y\n", PATIENCE)[1]
    assert card.config.read_text() == STOCK + "arm_boost=1\n"


def test_a_board_that_the_service_could_not_find_is_copied(tmp_path):
    card = Card(tmp_path)
    (tmp_path / "mine.conf").write_text("[panel]\ncontroller = ili9341\ninit = 'a #1.init'\n"
                                        "[bus]\ntype = spi\ndc = 4\n")
    (tmp_path / "a #1.init").write_text("command 0x11\n")
    card.setup(tmp_path / "mine.conf", "--yes")
    for name in "mine.conf", "a #1.init":
        (tmp_path / name).unlink()
    assert "on the spi bus" in run(TFTD, "--check", "--config", card.settings).stdout


def test_a_users_board_comes_before_the_one_that_is_shipped(tmp_path):
    card = Card(tmp_path)
    card.write("etc/tftd/boards/piscreen.conf",
               "[bus]\ntype = spi\ndc = 9\n[panel]\ncontroller = st7735")
    card.setup("piscreen", "--yes")
    assert NO_MISO in card.lines() and "board = piscreen" in card.settings.read_text()


def test_the_services_are_enabled_and_put_back(tmp_path):
    card = Card(tmp_path)
    card.write("etc/systemd/tftd-mirror.service", "")
    card.setup("tft35a", "--yes")
    assert card.enabled() == ["tftd.service", "tftd-mirror.service"]
    card.setup("tft35a", "--screen")
    assert card.enabled() == ["tftd.service", "tftd-screen.service"]
    card.setup("--undo")
    assert card.enabled() == ["tftd-mirror.service"]
    assert "nothing to undo" in card.setup("--undo").stdout


def test_a_run_that_fails_halfway_can_be_undone(tmp_path):
    card = Card(tmp_path)
    before = card.files()
    (card.programs / "systemctl").write_text("#!/bin/sh\nexit 1\n")
    assert "cannot enable tftd.service" in card.setup("tft35a", "--yes", status=1).stderr
    assert card.files() != before
    card.setup("--undo")
    assert card.files() == before


def test_print_changes_nothing_and_needs_no_board_file_for_its_keys(tmp_path):
    card = Card(tmp_path, VENDOR)
    before = card.files()
    text = card.setup("pirate-audio", "--print", "--yes").stdout
    assert card.files() == before
    (tmp_path / "whole.conf").write_text(text.replace("board = pirate-audio\n", ""))
    assert "on the spi bus" in run(TFTD, "--check", "--config", tmp_path / "whole.conf").stdout


@pytest.mark.parametrize("arguments, config, status, message", [
    ([], STOCK, 2, "name a board"),
    (["tft35a", "--from", "x"], STOCK, 2, "not both"),
    (["tft35a", "--undo"], STOCK, 2, "--undo takes no board"),
    (["tft35a", "--set", "rotation"], STOCK, 2, "SECTION.KEY=VALUE"),
    (["tft35a", "--socket", "/run/tftd/side.sock"], STOCK, 2, "/etc/tftd/side.conf"),
    (["tft35a", "--set", "panel.rotation=45"], STOCK, 1, "is not 0, 90, 180 or 270"),
    (["tft35a", "--set", "bus.chip=a\n[sim]"], STOCK, 1, "--set cannot give bus.chip"),
    (["tft35a", "--dim"], STOCK, 1, "the backlight is not on a GPIO"),
    (["tft35a", "--keys"], STOCK, 1, "--keys needs a board whose file lists its usual keys"),
    (["tft35a", "--no-console"], STOCK, 2, "--no-console needs --screen"),
    (["tft35a"], "upstream_kernel=1\n", 1, "needs /dev/spidev0.0, and no line in config.txt can"),
    (["--from", "/no/such.txt"], STOCK, 1, "cannot read /no/such.txt"),
    (["tft35a"], STOCK.encode("utf-16"), 1, "save it as UTF-8"),
])
def test_a_refusal_changes_nothing(tmp_path, arguments, config, status, message):
    card = Card(tmp_path, config)
    before = card.files()
    assert message in card.setup(*arguments, "--yes", status=status).stderr
    assert card.files() == before


def test_at_a_terminal_the_list_can_be_searched():
    ours, theirs = pty.openpty()
    os.write(ours, b"toaster\npimoroni\nHAT\n999\nadafruit mini\n2\n")
    with subprocess.Popen([ILI_CLI, "setup", "--print"], stdin=theirs, stdout=theirs) as process:
        os.close(theirs)
        seen = b""
        while b"[backlight]" not in seen:
            seen += os.read(ours, 65536)
        assert process.wait(PATIENCE) == 0
    os.close(ours)
    assert b'No board matches "toaster"' in seen and b"board = mini-pitft-1.3" in seen
