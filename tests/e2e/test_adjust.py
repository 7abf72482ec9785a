"""ili-cli adjust, on the kernel mock, with an owner who sees only the glass and the questions."""

import os
import random
import signal
import statistics

import numpy as np
import pytest
from harness import ILI_CLI, TFTD, noise, run
from modules import MODULES
from owner import Adjust, Owner

# Each is a chip, and the size and offset of its glass.
GLASSES = [
    ("ili9341", "240x320", "0,0"), ("ili9488", "320x480", "0,0"), ("ili9486", "320x480", "0,0"),
    ("st7796s", "320x480", "0,0"), ("hx8357d", "320x480", "0,0"), ("ili9481", "320x480", "0,0"),
    ("r61581", "320x480", "0,0"), ("ili9342c", "320x240", "0,0"), ("gc9a01", "240x240", "0,0"),
    ("st7789v", "240x320", "0,0"), ("st7789v", "240x240", "0,0"), ("st7789v", "240x240", "0,80"),
    ("st7789v", "135x240", "52,40"), ("st7789v", "240x280", "0,20"), ("st7789v", "172x320", "34,0"),
    ("st7789v", "170x320", "35,0"), ("st7735", "128x160", "0,0"), ("st7735", "128x160", "2,1"),
    ("st7735", "128x128", "2,3"), ("st7735", "80x160", "26,1"), ("st7735", "80x160", "24,0"),
    ("ili9163", "128x128", "0,32"), ("ili9163", "128x160", "0,0"),
]
PINS = {"dc": 24, "reset": 25, "backlight": 18}
PLAIN = {"bus": "spi", "miso": "no", "controller": "st7789v", **PINS}
# These take a start byte in place of DC, which only a named chip is sent.
NAMED_BOARDS = ["hy28a", "hy28b"]
SPI_BOARDS = [name for name, module in MODULES.items()
              if module.bus != "8080" and name not in NAMED_BOARDS]


def random_module(seed):
    """A write-only module. One in ten has a glass of a size and place that no table lists."""
    dice = random.Random(seed)
    chip, size, offset = dice.choice(GLASSES)
    if dice.random() < 0.1:
        chip, x, y = "st7789v", dice.randrange(60), dice.randrange(60)
        size, offset = f"{dice.randint(120, 240 - x)}x{dice.randint(140, 320 - y)}", f"{x},{y}"
    module = {**PLAIN, "controller": chip, "size": size, "offset": offset,
              "variant": ",".join(variant for variant in ("mirror-x", "mirror-y", "clamps-windows")
                                  if dice.random() < 0.35) or "none",
              "color_order": dice.choice(["rgb", "bgr"]), "invert": dice.choice(["no", "yes"])}
    if size == "320x480" and dice.random() < 0.4:
        module["bus"] = "waveshare"
    elif dice.random() < 0.2:
        module["needs_mode_3"] = "yes"
    if dice.random() < 0.3:
        module["fault"] = f"max-hz {dice.choice([10, 16, 24, 40])}000000"
    return module, dice.randrange(4)


def board_module(name):
    module = MODULES[name]
    hardware = {**module.hardware(), "miso": "no", "touch": "none", "irq": "none"}
    if module.select:
        hardware.update(panel_device="/dev/spidev0.1", touch_device="/dev/spidev0.0")
    if module.dc == 9:
        hardware["no_miso"] = "yes"
    if not module.lit_level:
        hardware["backlight_active_low"] = "yes"
    if module.spi_mode:
        hardware["needs_mode_3"] = "yes"
    return hardware


def pin_arguments(hardware):
    keys = {"dc": "bus.dc", "reset": "bus.reset", "backlight": "backlight.pin",
            "panel_device": "bus.device"}
    return [f"--set={key}={hardware[name]}" for name, key in keys.items() if name in hardware
            ] + ["--set=bus.read=no"] * (hardware["dc"] == 9)


@pytest.fixture
def test_card(start_daemon, cards={}):
    def draw(width, height, is_round):
        if (width, height, is_round) not in cards:
            daemon = start_daemon({"panel.controller": "dcs", "panel.size": f"{width}x{height}",
                                   "panel.shape": "round" if is_round else "rect"})
            daemon.cli("testcard")
            cards[width, height, is_round] = daemon.screen()
            daemon.stop()
        return cards[width, height, is_round]
    return draw


@pytest.fixture
def adjust(make_daemon, test_card):
    """Goes through the questions, and checks that the saved settings give an exact picture."""
    def go_through(hardware, *arguments, quarter_turns=0, config=None, **traits):
        daemon = make_daemon()
        del daemon.settings["sim.control"]
        daemon.config.write_text(config or "")
        with Adjust(daemon.folder, hardware, *arguments) as session:
            owner = Owner(session.sim, test_card, quarter_turns, **traits)
            owner.has_large_hat = hardware["bus"] == "waveshare"
            assert session.go_through(owner) == 0
        assert not [text for text in session.violations if "OTP" in text]

        daemon.env.update(session.mock)
        daemon.start()
        first_rotation = daemon.info()["rotation"]
        views = []
        for turn in 0, 1, 2, 3:
            daemon.cli("rotate", (first_rotation + 90 * turn) % 360)
            picture = noise(daemon.info()["width"], daemon.info()["height"], turn)
            daemon.cli("stream", input=picture.tobytes())
            views.append([np.array_equal(np.rot90(owner.look(), way), picture) for way in range(4)])
        assert views[0][0] and all(map(any, views)), session.output
        daemon.stop()
        return session
    return go_through


def adjust_unknown(adjust, hardware, **traits):
    session = adjust(hardware, *pin_arguments(hardware), **traits)
    named_at = next((number for number, question in enumerate(session.questions)
                     if "Use its settings" in question), None)
    assert not any(session.vendor_commands[:named_at])
    return session


def sweep(adjust, modules):
    counts = [len(adjust_unknown(adjust, hardware, **traits).questions) - 1  # less "Save?"
              for hardware, traits in modules]
    print(f"{len(counts)} modules: median {statistics.median(counts)}, most {max(counts)}")
    assert statistics.median(counts) <= 12


@pytest.mark.sweep
def test_every_spi_board_is_found_from_its_pins(adjust):
    sweep(adjust, [(board_module(name), {"is_round": MODULES[name].is_round})
                   for name in SPI_BOARDS])


@pytest.mark.sweep
def test_a_hundred_random_modules_are_found(adjust):
    sweep(adjust, [(hardware, {"quarter_turns": turns})
                   for hardware, turns in map(random_module, range(100))])


@pytest.mark.parametrize("hardware, saved", [
    ({"size": "135x240", "offset": "52,40", "invert": "yes", "needs_mode_3": "yes"},
     ["mode = 3", "size = 135x240", "offset = 52,40", "invert = yes", "speed_hz = 50MHz"]),
    ({"controller": "ili9486", "bus": "waveshare"}, ["type = waveshare", "size = 320x480"]),
    ({"controller": "ili9488", "fault": "max-hz 10000000"}, ["depth = 18", "speed_hz = 5MHz"]),
    ({"controller": "st7735", "size": "128x128", "offset": "2,3"}, ["memory = 132x132"]),
    ({"size": "151x203", "offset": "41,7", "variant": "clamps-windows"},
     ["size = 151x203", "offset = 41,7", "240x320"]),
    ({"controller": "r61581"}, ["controller = r61581"]),
    ({"controller": "ili9481"}, ["controller = ili9481"]),
    ({"controller": "ili9486", "variant": "rm68140"}, ["controller = rm68140"]),
    ({"backlight_active_low": "yes"}, ["active_low = yes"]),
])
def test_a_nameless_module_is_found_from_its_pins(adjust, hardware, saved):
    session = adjust_unknown(adjust, {**PLAIN, **hardware}, quarter_turns=1)
    board_file = session.output[session.output.index("[board]"):]
    for text in saved:
        assert text in session.config.read_text() and text in board_file
    (path := session.config.with_name("mine.conf")).write_text(board_file)
    run(TFTD, "--check", "--config", "/dev/null", "--set", f"panel.board={path}")


def test_what_the_chip_can_tell_is_not_asked(adjust):
    hardware = {**PLAIN, "controller": "ili9341", "miso": "yes", "fault": "max-hz 40000000"}
    session = adjust(hardware, *pin_arguments(hardware))
    assert "it is an ILI9341" in session.output and "22MHz" in session.config.read_text()
    assert not [text for text in session.questions if "named" in text or "chessboard" in text]


def test_a_chip_that_the_owner_names_gets_its_own_commands(adjust):
    hardware = {**PLAIN, "controller": "hx8347d"}
    session = adjust(hardware, *pin_arguments(hardware), knows="HX8347D")
    assert "controller = HX8347D" in session.config.read_text()


@pytest.mark.parametrize("name", NAMED_BOARDS)
def test_a_board_without_dc_starts_from_its_name(adjust, name):
    assert f"board = {name}" in adjust(board_module(name), name, knows=True).config.read_text()


@pytest.mark.parametrize("chip", ["hx8347d", "hx8347g", "ssd1289", "ili9225"])
def test_another_family_is_not_harmed_and_the_wires_are_listed(tmp_path, chip):
    hardware = {**PLAIN, "controller": chip}
    with Adjust(tmp_path, hardware, *pin_arguments(hardware)) as session:
        assert session.go_through(Owner(session.sim, None)) == 1
    assert not [text for text in session.violations if "OTP" in text]
    assert "RS or A0, to GPIO 24" in session.output and "RESET to GPIO 25" in session.output
    assert os.listdir(tmp_path) == ["sim.sock"]


def test_a_dimmed_light_is_listed_on_its_gpio_and_not_on_the_supply(tmp_path):
    (tmp_path / "pwmchip0/pwm0").mkdir(parents=True)
    for name in "period", "duty_cycle", "enable":
        (tmp_path / "pwmchip0/pwm0" / name).touch()
    with Adjust(tmp_path, PLAIN, "--set=bus.dc=24", "--set=bus.reset=25",
                f"--set=backlight.pwm_chip={tmp_path}/pwmchip0",
                "--set=backlight.pwm_pin=12") as session:
        owner = Owner(session.sim, None)
        owner.squares = lambda: "it is dark"
        assert session.go_through(owner) == 1
    assert "Trying backlight.active_low = yes" in session.output
    assert "LED or BL to GPIO 12" in session.output


def test_the_wires_of_an_8080_bus_include_rd_and_cs(tmp_path):
    hardware = {"bus": "8080", "data": "5,6,12,13,16,19,20,21", "wr": 23, "cs": 27, **PINS}
    with Adjust(tmp_path, hardware, "--set=bus.type=8080", "--set=bus.rd=none") as session:
        owner = Owner(session.sim, None)
        owner.squares = lambda: "plain white"
        assert session.go_through(owner) == 1
    assert "RD to 3.3 V" in session.output and "CS to GPIO 27" in session.output


def test_right_settings_take_one_question_and_stay_untouched(adjust):
    config = "# mine\n[panel]\nboard = waveshare-2.0\n"
    session = adjust(board_module("waveshare-2.0"), config=config)
    assert len(session.questions) == 1 and session.config.read_text() == config


def test_a_clone_of_a_board_keeps_the_board_and_the_owners_keys(adjust):
    config = "[panel]\nboard = waveshare-2.0\n[backlight]\nidle_seconds = 600\n"
    hardware = {**board_module("waveshare-2.0"), "invert": "no", "color_order": "bgr"}
    session = adjust(hardware, config=config, quarter_turns=2)
    lines = session.config.read_text().splitlines()
    assert {"board = waveshare-2.0", "idle_seconds = 600", "invert = no", "color_order = bgr",
            "rotation = 180"} <= set(lines)
    assert session.config.with_name("tftd.conf.before-adjust").read_text() == config


@pytest.mark.parametrize("is_sure", [False, True])
def test_a_board_with_another_chip_is_treated_as_unknown(adjust, is_sure):
    hardware = {**board_module("waveshare-2.0"), "controller": "st7796s", "size": "320x480"}
    session = adjust(hardware, "waveshare-2.0", knows=is_sure)
    assert "controller = dcs" in session.config.read_text()
    assert any(session.vendor_commands) == is_sure


@pytest.mark.parametrize("chip, sight", [("st7796s", "on dark blue"), ("hx8347d", "plain white")])
def test_the_first_picture_on_a_write_only_8080_bus_harms_no_chip(tmp_path, chip, sight):
    pins = {"data": "5,6,12,13,16,19,20,21", "wr": 23, "dc": 24, "cs": 27, "reset": 25}
    with Adjust(tmp_path, {"bus": "8080", "controller": chip, **pins},
                *(f"--set=bus.{key}={value}" for key, value in pins.items())) as session:
        session.next_question()
        session.type(1)
        session.next_question()
        assert Owner(session.sim, None).squares() == sight
        assert not [text for text in session.sim.violations() if "OTP" in text]


def test_a_simulated_panel_stays_what_it_was_while_settings_are_tried(tmp_path, test_card):
    settings = ["bus.type=sim", f"sim.control={tmp_path}/sim.sock", "sim.invert=yes"]
    with Adjust(tmp_path, {}, "waveshare-2.4", *(f"--set={text}" for text in settings)) as session:
        owner = Owner(session.sim, test_card, 1, knows=True, saves=False)
        assert session.go_through(owner) == 0
    assert "invert = yes\nrotation = 90" in session.output and not session.config.exists()


# Lists as active what is in the file "active".
SYSTEMCTL = """#!/bin/sh
cd "$(dirname "$0")"
case $2 in
is-active) grep -qx "$3" active ;;
stop) sed -i "/^$3$/d" active ;;
start) echo "$3" >>active ;;
esac
"""


@pytest.mark.parametrize("answers, ending", [
    (0, signal.SIGINT), (1, signal.SIGTERM), (2, signal.SIGHUP), (3, "q"), (4, None)])
def test_stopping_leaves_the_files_and_the_services_as_they_were(tmp_path, answers, ending):
    active, units = tmp_path / "active", "tftd-screen.service\ntftd.socket\ntftd.service\n"
    active.write_text(units)
    (tmp_path / "systemctl").write_text(SYSTEMCTL)
    (tmp_path / "systemctl").chmod(0o755)
    (tmp_path / "tftd.conf").write_text("[bus]\ndc = 24\nreset = 25\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    with Adjust(tmp_path, PLAIN, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"}) as session:
        for _ in range(answers):
            session.next_question()
            session.type(1)
        session.next_question()
        session.type("99")
        assert "Please type a number" in session.next_question()
        assert active.read_text() == "tftd-screen.service\n"
        if ending == "q":
            session.type("q")
        elif ending:
            session.process.send_signal(ending)
        else:
            session.process.stdin.close()
            session.process.stdin = None
        assert session.next_question() is None and session.status == 1
    assert "nothing was changed" in session.output
    session.sim.path.unlink()
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("config, message", [
    ("", "give the pins"), ("[bus]\ntype = spi\ndc = 99\n", "tftd.conf:3: ")])
def test_a_start_that_cannot_work_is_explained(tmp_path, config, message):
    (path := tmp_path / "tftd.conf").write_text(config)
    assert message in run(ILI_CLI, "adjust", "--config", path, status=1).stderr
