"""Setup reads settings as tftd does, and what it writes reads back the same."""

import random

import pytest
from cards import Card
from harness import ILI_CLI, TFTD, run

PIECES = [" ", "#", " #2", " ;", "'", '"', "\\", ",", "=", "$'", "\n[bus]\ncs = 5", "\t", "\u2019",
          "\u201C", "\u00A0", "кухня", "спальня", "-2.8", "board", "x", "\udcfc"]


def board_text(dc):
    return f"[panel]\ncontroller = ili9341\n[bus]\ntype = spi\ndc = {dc}\n"


def test_any_names_read_back_as_the_same_settings(tmp_path):
    """Each board has a DC pin of its own, and tftd names it when another key asks for that pin."""
    generator = random.Random(18)
    card = Card(tmp_path, "dtparam=spi=on\n")
    names = ["my board", "my board #2", "my board 2", "кухня-2.8", "спальня-2.8", "a-1.8", "a-18"]
    while len(names) < 16:
        name = "n" + "".join(generator.choices(PIECES, k=generator.randint(1, 4)))
        names += [name] * (name not in names)
    pins = dict(zip(names, range(12, 28)))
    for name, pin in pins.items():
        card.write(f"etc/tftd/boards/{name}.conf", board_text(pin))

    for number in range(48):
        name = names[number % len(names)]
        init = tmp_path / ("i" + "".join(generator.choices(PIECES[:10] + PIECES[11:], k=4)))
        init.write_text(f"command 0xC0 {10 + number}\n")
        card.settings.unlink(missing_ok=True)
        board = card.root / f"etc/tftd/boards/{name}.conf"
        if number % 3 == 2:
            board = tmp_path / board.name
            board.write_text(board_text(pins[name]))
        card.setup(board if number % 3 == 2 or "=" in name else name, "--yes",
                   f'--set=panel.init="{init}"')
        init.unlink()

        def check(*more, status=0):
            return run(TFTD, "--check", "--config", card.settings, "--set=bus.cs=6", *more,
                       status=status, env={"TFTD_BOARDS": str(card.root / "etc/tftd/boards")})

        assert f": {10 + number} has no 0x" in check().stderr, (name, init)
        assert "already used by bus.dc" in check(f"--set=bus.te={pins[name]}", status=2).stderr
        assert b"\ncs = 5" not in card.settings.read_bytes()


def test_a_curly_apostrophe_in_a_name_stays_as_it_was_typed(tmp_path):
    (tmp_path / "Bob\u2019s.init").write_text("command 0x11\n")
    (tmp_path / "tftd.conf").write_text("[panel]\ninit = \u2018Bob\u2019s.init\u2019\n")
    run(TFTD, "--check", "--config", tmp_path / "tftd.conf")


@pytest.mark.parametrize("name", ["tftd.conf", "setup.journal"])
def test_an_init_file_takes_the_place_of_no_file_of_ours(tmp_path, name):
    card = Card(tmp_path)
    before = card.files()
    (tmp_path / name).write_text("command 0x11\n")
    card.setup("tft35a", "--yes", f"--set=panel.init={tmp_path / name}")
    run(TFTD, "--check", "--config", card.settings)
    card.setup("--undo")
    assert card.files() == before


def test_a_pin_before_a_comment_counts_for_the_boot_file(tmp_path):
    card = Card(tmp_path, "")
    (tmp_path / "mine.conf").write_text(board_text("14 // blue wire"))
    card.setup(tmp_path / "mine.conf", "--yes")
    assert card.lines() == ["dtparam=spi=on", "enable_uart=0"]


@pytest.mark.parametrize("words", [["--SET=panel.rotation=180"], ["--Set", "PANEL.Rotation=180"]])
def test_set_is_taken_in_any_letter_case(words):
    assert "\nrotation = 180\n" in run(ILI_CLI, "setup", "pitft-3.5", "--print", *words).stdout


def test_a_mistake_in_a_board_file_is_named_by_its_line(tmp_path):
    (tmp_path / "mine.conf").write_text(board_text(24) + "speed_hz = fast\n")
    said = run(ILI_CLI, "setup", "--print", tmp_path / "mine.conf", status=1).stderr
    assert "mine.conf:6: bus.speed_hz: " in said and "--set" not in said


@pytest.mark.parametrize("text, line", [
    ("[panel]\nboard = goodtft-3.5\nrotation 90\nmirror = yes\n", 3),
    ("[panel]\nboard = goodtft-3.5\nrotation = 45\n", 3),
    ("[panel]\nboard = godtft-3.5\nmirror = yes\n", 2),
    ("mirror = yes\n[panel]\nboard = goodtft-3.5\n", 1),
    ("[panel]\nboard = goodtft-3.5\nrotation = 90\nrotation = 0\n", 4),
])
@pytest.mark.parametrize("more", [[], ["--set=backlight.brightness=50"]])
def test_a_mistake_in_the_present_settings_stops_a_second_run(tmp_path, text, line, more):
    card = Card(tmp_path)
    card.settings.write_text(text)
    before = card.files()
    assert f"tftd.conf:{line}: " in card.setup("tft35a", "--yes", *more, status=1).stderr
    assert card.files() == before


@pytest.mark.parametrize("typed", [
    "waveshare-1.7", "waveshare-1.2", "Waveshare 3.5inch RPi LCD (Z)", "waveshare35z", "pitft-2.9",
    "waveshare-3.5-z", "mhs36", "mxs35", "ili9342-spi"])
def test_another_size_or_model_is_not_suggested(typed):
    assert "did you mean" not in run(ILI_CLI, "setup", "--print", typed, status=1).stderr


@pytest.mark.parametrize("typed, meant", [
    ("wavshare-3.5-a", "waveshare-3.5-a"), ("pirate-adio", "pirate-audio"),
    ("pitft 2.8 cap", "pitft-2.8-capacitive"), ("piscren", "piscreen")])
def test_a_slip_or_a_part_of_a_name_is(typed, meant):
    said = run(ILI_CLI, "setup", "--print", typed, status=1).stderr
    assert meant in said.partition("did you mean")[2]


@pytest.mark.parametrize("setting", ["sim.bus=waveshare", "bus.read=no", "bus.rd=none"])
def test_a_simulated_write_only_panel_must_be_named(setting):
    check = [TFTD, "--check", "--config=/dev/null", "--set=bus.type=sim", "--set", setting]
    assert "no ID can be read" in run(*check, status=2).stderr
    assert "is valid" in run(*check, "--set=panel.controller=ili9486").stdout
