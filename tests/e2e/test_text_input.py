"""Piped text as files and programs give it, in text, term and batch alike."""

import numpy as np
import pytest

from running import running, wait_for_screen
from test_text import WHITE, built_in, shown

TEXT = "Café 21°C\n\nGrüße “x”\n"
READERS = {"text": ("text", "-"), "term": ("term", "--color", "white")}
GREEN, BRIGHT_GREEN = 0x2604, 0x67EC


def piped(daemon, reader, data, *options):
    """The screen and the warnings."""
    daemon.cli("fill", "black")
    result = daemon.cli(*READERS[reader], *options, input=data)
    return daemon.sim.glass(), result.stderr


@pytest.mark.parametrize("reader", READERS)
def test_encodings_and_line_ends(daemon, reader):
    expected = built_in(TEXT) * WHITE
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32",
                     "utf-32-le", "utf-32-be", "cp1252"):
        for line_end in "\n", "\r\n", "\r", "\r\r\n":
            screen, warning = piped(daemon, reader, TEXT.replace("\n", line_end).encode(encoding))
            assert np.array_equal(screen, expected) and not warning, (encoding, line_end)

    for data in (TEXT.encode() + b"\x1A", TEXT.encode() + b"\0", TEXT.strip().encode() + b"\0",
                 b"".join(line.encode("utf-8-sig") for line in TEXT.splitlines(True))):
        screen, warning = piped(daemon, reader, data)
        assert np.array_equal(screen, expected) and not warning, data


@pytest.mark.parametrize("reader", READERS)
def test_utf16_with_no_mark_and_no_ascii_first(daemon, reader):
    for text in "温度\n", "Привет мир":
        expected, _ = piped(daemon, reader, text, "--font", "16")
        for encoding in "utf-16-le", "utf-16-be":
            screen, warning = piped(daemon, reader, text.encode(encoding), "--font", "16")
            assert np.array_equal(screen, expected) and not warning, (text, encoding)


@pytest.mark.parametrize("command", [("text", "-", "--font", "16"), ("term", "--font", "16"),
                                     ("batch",)], ids=lambda command: command[0])
def test_another_encoding_gets_a_warning(daemon, command):
    for text, encoding in [
        ("温度", "gbk"), ("联通", "gbk"), ("CPU温度: 40", "gb18030"), ("溫度", "big5"),
        ("気温 21", "shift_jis"), ("気温", "euc_jp"), ("気温", "iso2022_jp"), ("온도", "euc_kr"),
        ("да", "cp1251"), ("Привет", "koi8_r"), ("Γειά", "cp1253"), ("שלום", "cp1255"),
        ("مرحبا", "cp1256"), ("สวัสดี", "cp874"), ("Łódź", "iso8859_2"), ("Příliš", "cp1250"),
        ("Sıcaklık", "cp1254"), ("21°C", "mac_roman"), ("Café", "cp850"), ("21°C", "cp437"),
    ]:
        line = f"text '{text}' --font 16\n" if command == ("batch",) else f"{text}\n"
        warning = daemon.cli(*command, input=line.encode(encoding)).stderr
        assert "encoding" in warning and "iconv -f" in warning, (text, encoding)


def test_western_text_gets_none(daemon):
    for text in ("Größe: 5 m²", "créée à Noël, 2ème", "¿Qué año?", "Ação", "“Été”", "±0.5°C",
                 "Smørrebrød på Ærø", "20 µg/m³", "Hyvää päivää", "l’été – 5 €"):
        assert daemon.cli("text", "-", "--font", "16", input=text.encode("cp1252")).stderr == ""


def test_a_warning_names_the_line(daemon):
    data = "one\n21°C\n".encode() + "温度\n".encode("gbk")
    for reader in READERS:
        assert "line 3 is not valid UTF-8" in piped(daemon, reader, data, "--font", "16")[1]
    assert "not valid UTF-8" in daemon.cli("text", b"caf\xe9").stderr
    assert "control characters" in piped(daemon, "text", "Привет".encode("utf-16-le"))[1]


def test_a_terminal_takes_utf16_that_trickles_in(daemon):
    data = "é1\r\n2".encode("utf-16")
    with running(daemon, *READERS["term"]) as term:
        for piece, text in (data[:5], "é"), (data[5:9], "é1"), (data[9:], "é1\n2"):
            term.stdin.write(piece)
            wait_for_screen(daemon, term, built_in(text) * WHITE)


def test_a_progress_meter_keeps_to_its_line(daemon):
    with running(daemon, *READERS["term"]) as term:
        for piece, text in (b"10%\r20%", "20%"), (b"\r30%\r40%\n", "40%"):
            term.stdin.write(piece)
            wait_for_screen(daemon, term, built_in(text) * WHITE)


@pytest.mark.parametrize("reader", READERS)
def test_colour_codes_colour_the_text(daemon, reader):
    letter = built_in("H")[:8, :6]
    for code, color, background in [
        ("32", GREEN, 0), ("01;32", BRIGHT_GREEN, 0), ("92", BRIGHT_GREEN, 0),
        ("32;39", WHITE, 0), ("38;5;196", 0xF800, 0), ("38:5:21", 0x001F, 0),
        ("38;2;255;128;0", 0xFC00, 0), ("38;5;244", 0x8410, 0), ("42", WHITE, GREEN),
        ("7", 0, WHITE), ("2", 0x94B2, 0), ("2;22", WHITE, 0), ("38;5;2", GREEN, 0),
    ]:
        screen, _ = piped(daemon, reader, f"\x1b[{code}mH\nH\x1b[0mH")
        cell = np.where(letter, color, background)
        assert np.array_equal(screen[:16, :6], np.vstack([cell, cell])), code
        assert np.array_equal(screen[8:16, 6:12], letter * WHITE), code


def test_other_escapes_vanish(daemon):
    for text in ("\x1b[H\x1b[2J\x1b[3Jab", "a\x1b[Kb", "a\x1b(B\x1b[mb", "\x1b[?25la\x0fb\a",
                 "\x1b]0;title\aab", "\x1b]8;;file:///a\x1b\\ab\x1b]8;;\x1b\\", "\x1b=a\x1b7b",
                 "a\ba_\bb", "ab\x1b[3"):
        screen, warning = piped(daemon, "text", text)
        assert np.array_equal(screen, built_in("ab") * WHITE) and not warning, text


def test_escapes_take_no_room(daemon):
    options = "--box", "0,0,42,24", "--align", "right"
    assert np.array_equal(shown(daemon, "\x1b[97mone\x1b[m two \x1b[97mthree", *options),
                          built_in("one two\n  three") * WHITE)


def test_the_line_ends_of_word_processors(daemon):
    assert np.array_equal(shown(daemon, "a\vb\fc\x85d\u2028e\u2029f"),
                          built_in("a\nb\nc\nd\ne\nf") * WHITE)


@pytest.mark.parametrize("base, extension", [
    ("e", "\u0301"), ("\u0915", "\u0941"), ("\N{WOMAN}", "\u200d\N{WOMAN}"), ("\u1100", "\u1161"),
    ("\N{THUMBS UP SIGN}", "\U0001F3FD"),
])
def test_an_endless_grapheme_is_cut_and_the_text_goes_on(daemon, base, extension):
    screens = []
    for count in 40, 100_000:
        daemon.cli("text", "-", "--font", "sans", "--box", "0,0,240,320", "--background", "black",
                   input=base + extension * count + "\nand more")
        screens.append(daemon.sim.glass())
    assert screens[0].any() and np.array_equal(*screens)
