"""The board files and the examples, against facts about the boards that are written elsewhere."""

import configparser
import json
import re

import board_tables
import numpy as np
import pytest
from cards import Card
from harness import ILI_CLI, ROOT, TFTD, run, wait_until
from kernel_mock import put_on_mock
from modules import MODULES
from touchscreen import listening

OWN_BOARD = """\
[board]
title = Café 2 inch
aliases = breadboard, my display
[panel]
controller = st7789v
rotation = 180
init = mine.init
[bus]
type = spi
dc = 4
"""


def listed(*words, **options):
    return json.loads(run(ILI_CLI, "boards", "--json", *words, **options).stdout)


def printed(*arguments, **options):
    settings = configparser.ConfigParser()
    settings.read_string(run(ILI_CLI, "setup", "--print", *arguments, **options).stdout)
    return settings


def booted_kernel(card, module):
    """The kernel mock's settings for a Pi that has this module, and has booted from this card."""
    lines = card.lines()
    words = [f"{key}={value}" for key, value in module.hardware().items()]
    if module.select:
        words += ["panel_device=/dev/spidev0.1", "touch_device=/dev/spidev0.0"]
    if "dtparam=spi=on" not in lines:
        words += ["missing=/dev/spidev0.0", "missing=/dev/spidev0.1"]
    if "dtparam=i2c_arm=on" not in lines:
        words += ["missing=/dev/i2c-1"]
    if "dtoverlay=spi0-2cs,no_miso" in lines:
        words += ["no_miso=yes"]
    return " ".join(words)


def plain_test_card(start_daemon, width, height, is_round, cards={}):
    if (width, height, is_round) not in cards:
        daemon = start_daemon({"panel.controller": "st7796s",
                               "panel.shape": "round" if is_round else "rect",
                               "panel.rotation": 90 * (width > height),
                               "panel.size": f"{min(width, height)}x{max(width, height)}"})
        daemon.cli("testcard")
        cards[width, height, is_round] = daemon.screen()
    return cards[width, height, is_round]


@pytest.mark.parametrize("name", MODULES)
def test_setup_leads_to_the_vendors_picture_and_touch(make_daemon, start_daemon, tmp_path, name):
    module = MODULES[name]
    card = Card(tmp_path)
    card.setup(name, "--yes", "--set", "touch.uinput=no")
    daemon = put_on_mock(make_daemon(), booted_kernel(card, module))
    daemon.config = card.settings
    daemon.start()

    width, height = module.picture_size()
    daemon.cli("testcard")
    test_card = plain_test_card(start_daemon, width, height, module.is_round)
    assert np.array_equal(daemon.sim.glass(), module.glass(test_card))

    if module.light is not None or module.touch == "stmpe610":
        for percent, level in (100, module.lit_level), (0, 1 - module.lit_level):
            daemon.cli("backlight", percent)
            wait_until(lambda: daemon.sim.command("backlight") == str(level))
        daemon.cli("backlight", 100)

    assert printed(name).getint("bus", "mode", fallback=0) == module.spi_mode
    info, in_docs = daemon.info(), board_tables.Board(ROOT / f"boards/{name}.conf")
    assert (in_docs.size, in_docs.wire_bits == 24) == (module.size, info["depth"] == 18)
    assert info["touch"] == module.touch
    if module.touch != "none":
        with listening(daemon) as events:
            x, y = events.tap_pixel(width // 5, height // 3)
        assert abs(x - width // 5) < width / 20 and abs(y - height // 3) < height / 20


def test_each_board_that_is_shipped_is_tested():
    assert {board.name for board in board_tables.boards()} == set(MODULES)


def test_the_tables_in_the_docs_are_current():
    assert board_tables.PAGE.read_text() == board_tables.current_page(), \
        "run python3 tests/e2e/board_tables.py"


def test_a_boards_buttons_are_its_makers_and_each_has_a_usual_key():
    for board in board_tables.boards():
        if MODULES[board.name].buttons:
            buttons = board.file["buttons"]
            assert {*map(int, buttons.values())} <= {*MODULES[board.name].buttons}, board.name
            assert set(board.file["board.keys"]) == set(buttons), board.name
        else:
            assert not board.file.has_section("buttons"), board.name


def driven_pins(settings):
    outputs = [("bus", "dc"), ("bus", "cs"), ("bus", "reset"), ("backlight", "pin")]
    return {settings.getint(*key) for key in outputs if settings.has_option(*key)}


def test_no_board_drives_a_pin_that_is_a_button_on_any_revision():
    for name, module in MODULES.items():
        assert not driven_pins(printed(name)) & set(module.buttons), name


def test_the_pitft_example_drives_no_pin_that_is_a_button_on_any_revision():
    example = configparser.ConfigParser()
    example.read(ROOT / "systemd/examples/pitft-2.8.conf")
    assert driven_pins(example) == {25}


def test_driving_a_boards_button_gets_a_warning():
    said = run(TFTD, "--check", "--config", "/dev/null", "--set", "panel.board=pitft-2.8-resistive",
               "--set", "backlight.pin=18").stderr
    assert "GPIO 18 has a button" in said


@pytest.mark.parametrize("example, name", [("waveshare-3.5", "waveshare-3.5-a"),
                                           ("pitft-2.8", "pitft-2.8-capacitive")])
def test_the_examples_of_boards_are_turned_as_the_boards_are(example, name):
    settings = configparser.ConfigParser()
    settings.read_string(re.sub(r"^#(?=[\[a-z])", "", flags=re.M,
                                string=(ROOT / f"systemd/examples/{example}.conf").read_text()))
    board = printed(name)
    for key in ("panel", "rotation"), ("touch", "flip_x"), ("touch", "flip_y"):
        assert settings.get(*key) == board.get(*key)


@pytest.mark.parametrize("words, name", [
    ("Pirate Audio", "pirate-audio"),
    ("PIRATE_AUDIO", "pirate-audio"),
    ("Waveshare 3.5 (A)", "waveshare-3.5-a"),
    ("Waveshare 3.5inch RPi LCD (C)", "waveshare-3.5-c"),
    ("waveshare35b-v2", "waveshare-3.5-b-v2"),
    ("tft35a", "goodtft-3.5"),
    ("MPI3501", "goodtft-3.5"),
    ("pitft28-resistive", "pitft-2.8-resistive"),
    ("Mini PiTFT 1.14", "mini-pitft-1.14"),
])
def test_a_board_is_found_by_what_people_call_it(words, name):
    assert printed(words)["panel"]["board"] == name
    assert printed(*words.split())["panel"]["board"] == name


def test_every_name_of_a_board_leads_to_that_board_alone():
    owners = {}
    for path in (ROOT / "boards").glob("*.conf"):
        facts = configparser.ConfigParser()
        facts.read(path)
        lists = ",".join(facts["board"].get(key, "") for key in ("aliases", "overlays"))
        for name in [path.stem, facts["board"]["title"], *filter(None, lists.split(","))]:
            assert owners.setdefault(re.sub("[^a-z0-9]", "", name.lower()), path) == path, name


@pytest.mark.parametrize("name, advice", [
    ("pirate-audo", 'did you mean "pirate-audio"?'),
    ("mini pitft", "one of mini-pitft-1.14, mini-pitft-1.3?"),
    ("wavshare35a", 'did you mean "waveshare-3.5-a"?'),
    ("pitft28-resistve", 'did you mean "pitft-2.8-resistive"?'),
    ("waveshare", "boards; 'ili-cli boards' lists them"),
    ("toaster", "'ili-cli boards' lists them"),
])
def test_an_unknown_name_gets_the_nearest(name, advice):
    assert advice in run(ILI_CLI, "setup", "--print", name, status=1).stderr
    assert advice in run(TFTD, "--check", "--config", "/dev/null", f"--set=panel.board={name}",
                         status=2).stderr


def test_the_list_can_be_searched():
    assert [board["name"] for board in listed("pitft", "3.5")] == ["pitft-3.5"]
    table = run(ILI_CLI, "boards", "stmpe").stdout
    assert [line.split()[0] for line in table.splitlines()] == ["pitft-2.8-resistive", "pitft-3.5"]
    assert "no board matches" in run(ILI_CLI, "boards", "toaster", status=1).stderr


def test_a_key_that_is_given_wins_over_the_boards(start_daemon):
    info = start_daemon({"panel.board": "waveshare-1.14", "bus.type": "sim", "panel.rotation": 0,
                         "bus.speed_hz": "8MHz"}).info()
    assert (info["width"], info["height"], info["speed_hz"]) == (135, 240, 8000000)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "latin-1"])
def test_a_user_adds_a_board_without_compiling(start_daemon, tmp_path, encoding):
    (tmp_path / "mine.conf").write_text(OWN_BOARD, encoding=encoding, newline="\r\n")
    (tmp_path / "mine.init").write_text("command 0x36 0x08\n")
    env = {"TFTD_BOARDS": str(tmp_path)}
    assert listed(env=env)[0]["title"] == "Café 2 inch"
    daemon = start_daemon({"panel.board": "My Display", "bus.type": "sim",
                           "sim.color_order": "bgr"}, env)
    daemon.cli("fill", "red")
    assert daemon.info()["rotation"] == 180 and (daemon.sim.glass() == 0xF800).all()


@pytest.mark.parametrize("text, message", [
    ("[board]\ntitel = x\n[bus]\ntype = spi\n", 'mine.conf:2: unknown key "titel" in [board]'),
    ("[board]\nbuttons = many\n[bus]\ntype = spi\n", "mine.conf:2: board.buttons"),
    ("[panel]\nboard = mine\n[bus]\ntype = spi\n", "cannot name another board"),
    ("[panel]\nrotation = 90\n", "a board needs its bus"),
])
def test_a_broken_board_file_troubles_only_those_who_ask_for_it(tmp_path, text, message):
    (tmp_path / "mine.conf").write_text(text)
    env = {"TFTD_BOARDS": str(tmp_path)}
    assert message in run(ILI_CLI, "setup", "--print", "mine", env=env, status=1).stderr
    assert message in run(ILI_CLI, "boards", env=env).stderr
    assert run(ILI_CLI, "setup", "--print", "mhs35", env=env).stderr == ""


def test_the_docs_own_board_and_chips_work(start_daemon, tmp_path):
    page = (ROOT / "docs/boards.md").read_text()
    (tmp_path / "my-hat.conf").write_text(re.search(r"(?s)```ini\n(\[board.*?)```", page)[1])
    daemon = start_daemon({"panel.board": "my-hat", "bus.type": "sim"},
                          {"TFTD_BOARDS": str(tmp_path)})
    daemon.cli("fill", "red")
    assert np.array_equal(daemon.sim.glass(), np.full((240, 240), 0xF800))

    manual = (ROOT / "man/tftd.conf.5.scd").read_text().split("# CONTROLLERS")[1].split("\n# ")[0]
    table = page.split("## Chips")[1].split("| Touch")[0]
    chips = {*re.findall(r"\b[A-Z]{1,4}\d[\dA-Z-]{3,}", manual + table),
             *re.findall(r"\*([a-z]+\d[a-z\d-]+)\*", manual)} - {"spi3"}
    refused = set(re.findall(r"\b[A-Z]{1,4}\d[\dA-Z-]{3,}", manual.split("Refused by name")[1]))
    assert len(chips - refused) > 50 and len(refused) > 10
    for chip in chips:
        result = run(TFTD, "--check", "--config", "/dev/null", "--set", "bus.type=8080",
                     "--set", f"panel.controller={chip}", status=2 if chip in refused else 0)
        assert (f"cannot drive the {chip}," in result.stderr) == (chip in refused)


@pytest.mark.parametrize("name", ["waveshare-3.5-a", "waveshare-2.8-a-v2", "pitft-2.8-capacitive"])
def test_a_simulated_board_has_its_touch_panel(start_daemon, name):
    daemon = start_daemon({"panel.board": name, "bus.type": "sim", "touch.uinput": "no"})
    with listening(daemon) as events:
        assert np.allclose(events.tap_pixel(40, 70), (40, 70), atol=12)
