"""ili-cli text, judged on the simulated glass against the fonts' own files."""

import json
import unicodedata
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from harness import ILI_CLI, ROOT, run

FONTS = Path("/usr/share/fonts")
TERMINUS = FONTS / "opentype/terminus/terminus-normal.otb"
TERMINUS_BOLD = FONTS / "opentype/terminus/terminus-bold.otb"
UNIFONT = FONTS / "opentype/unifont/unifont.otf"
MICRO_HEI = FONTS / "truetype/wqy/wqy-microhei.ttc"
DEJAVU_BOLD = FONTS / "truetype/dejavu/DejaVuSans-Bold.ttf"
WHITE, RED, BLUE = 0xFFFF, 0xF800, 0x001F


def shown(daemon, *arguments, **options):
    daemon.cli("fill", "black")
    daemon.cli("text", *arguments, **options)
    return daemon.sim.glass()


def built_in(text, x=0, y=0, scale=1):
    """Where text has ink on the screen, going by the font's source."""
    glyphs = {}
    for block in (ROOT / "fonts/5x7.txt").read_text().split("\nchars")[1:]:
        names, *rows = (line.split() for line in block.split("\n\n")[0].splitlines())
        for name, *picture in zip(names, *rows):
            glyphs[chr(int(name[2:], 16)) if name[1:] else name] = picture

    ink = np.zeros((320, 240), bool)
    for row, line in enumerate(text.split("\n")):
        for column, character in enumerate(line):
            for down, across in np.argwhere([[dot == "#" for dot in dots]
                                             for dots in glyphs[character]]):
                top, left = y + (8 * row + down) * scale, x + (6 * column + across) * scale
                ink[top:top + scale, left:left + scale] = True
    return ink


def font(path, size):
    return ImageFont.truetype(str(path), size, layout_engine=ImageFont.Layout.BASIC)


def cropped(ink):
    rows, columns = np.nonzero(ink)
    return ink[rows.min():rows.max() + 1, columns.min():columns.max() + 1]


def by_pillow(text, face, baseline, mode="1"):
    image = Image.new(mode, (240, 320))
    ImageDraw.Draw(image).text((0, baseline), text, 255, face, anchor="ls")
    return np.asarray(image)


def test_built_in_font_at_each_scale(daemon):
    for scale in range(1, 7):
        screen = shown(daemon, "Hi 5°\ng{é}", "--at", "7,11", "--scale", scale, "--color", "red")
        assert np.array_equal(screen, built_in("Hi 5°\ng{é}", 7, 11, scale) * RED), scale


def test_background_is_transparent_unless_given(daemon):
    daemon.cli("fill", "blue")
    daemon.cli("text", "over", "--at", "0,0")
    daemon.cli("text", "solid", "--at", "0,8", "--background", "red")
    daemon.cli("text", "box", "--box", "0,16,100,50", "--background", "black")

    expected = np.full((320, 240), BLUE)
    expected[8:16, :30] = RED
    expected[16:66, :100] = 0
    expected[built_in("over\nsolid\nbox")] = WHITE
    assert np.array_equal(daemon.sim.glass(), expected)


def test_wrapping_and_alignment(daemon):
    for options, ink in {
        ("--scale", "4"): built_in("a stitch\nin time", scale=4),
        ("--scale", "4", "--no-wrap"): built_in("a stitch in time", scale=4),
        ("--align", "center"): built_in("a stitch in time", 72),
        ("--align", "right"): built_in("a stitch in time", 144),
        ("--align", "right", "--at", "100,5"): built_in("a stitch in time", 4, 5),
        ("--box", "10,20,36,80"): built_in("a\nstitch\nin\ntime", 10, 20),
        ("--box", "10,20,36,16", "--align", "right"): built_in("     a\nstitch", 10, 20),
        ("--box", "10,20,60,80", "--align", "center"):
            built_in("a stitch", 16, 20) | built_in("in time", 19, 28),
    }.items():
        assert np.array_equal(shown(daemon, "a stitch in time", *options), ink * WHITE), options


def test_standard_input(daemon):
    for data in ("é1\n2\n".encode(), "é1\r\n2".encode("utf-8-sig"), "é1\r\n2".encode("utf-16")):
        assert np.array_equal(shown(daemon, "-", input=data), built_in("é1\n2") * WHITE), data


def test_text_stays_text(daemon):
    assert np.array_equal(shown(daemon, "--", r"--help %s\n"), built_in(r"--help %s\n") * WHITE)
    for text in "--:--", "- item", "--- Log ---", "-.5 V":
        assert np.array_equal(shown(daemon, text), built_in(text) * WHITE), text


def test_invalid_utf8_shows_a_mark(daemon):
    assert np.array_equal(shown(daemon, b"a\xffb\xe4\xb8"), built_in("a\ufffdb\ufffd") * WHITE)
    assert np.array_equal(shown(daemon, "-", input=b"a\0b"), built_in("a\ufffdb") * WHITE)
    assert np.array_equal(shown(daemon, b"a\xffb", "--font", "16"),
                          by_pillow("a\ufffdb", font(UNIFONT, 16), 14) * WHITE)


def test_separate_accents_join_their_letters(daemon):
    for name, text in {"5x7": "Café Öl", "16": "λόγος й Việt が 한글 나"}.items():
        assert np.array_equal(shown(daemon, unicodedata.normalize("NFD", text), "--font", name),
                              shown(daemon, text, "--font", name)), name


@pytest.mark.parametrize("name, path, size, baseline, text", [
    ("6x12", TERMINUS, 12, 10, "Quay Жук λ"),
    ("8x16", TERMINUS, 16, 12, "Quay Жук λ"),
    ("12x24", TERMINUS, 24, 19, "Quay Жук λ"),
    ("16", UNIFONT, 16, 14, "Quay 温度 21°C，龘"),
], ids=["6x12", "8x16", "12x24", "16"])
def test_named_font_is_exact(daemon, name, path, size, baseline, text):
    assert np.array_equal(shown(daemon, text, "--font", name),
                          by_pillow(text, font(path, size), baseline) * WHITE)


@pytest.mark.parametrize("size, chinese_size, baseline", [(24, 23, 19), (32, 30, 26)])
def test_chinese_shares_the_baseline_and_takes_two_cells(daemon, size, chinese_size, baseline):
    ink = shown(daemon, "Ag温Ag", "--font", size) == WHITE
    chinese = ink[:, size:2 * size].copy()
    ink[:, size:2 * size] = False
    assert np.array_equal(ink, by_pillow("Ag  Ag", font(TERMINUS_BOLD, size), baseline))

    # Pillow can put a one-bit glyph a row too high, so the rows come from a grey one.
    face = font(MICRO_HEI, chinese_size)
    grey = by_pillow("温", face, baseline, "L")
    assert np.array_equal(cropped(chinese), cropped(by_pillow("温", face, baseline)))
    assert np.array_equal(chinese.any(axis=1), (grey > 100).any(axis=1))


def test_outline_font_is_smooth_under_any_name(daemon):
    screen = shown(daemon, "R", "--font", DEJAVU_BOLD, "--size", 100)
    face = font(DEJAVU_BOLD, 100)
    expected = by_pillow("R", face, face.getmetrics()[0], "L")
    blue = (screen & 31).astype(int)
    assert len(np.unique(blue)) > 16

    # The two hint differently, which moves an edge by less than a pixel.
    assert abs(blue - (expected >> 3)).sum() < 0.04 * blue.sum()
    for name in (["DejaVu Sans:bold", "--size", 100], ["dejavu sans-100:bold"],
                 ["DejaVu Sans Bold", "--size", 100]):
        assert np.array_equal(shown(daemon, "R", "--font", *name), screen), name


def test_a_missing_character_comes_from_another_font(daemon, tmp_path):
    (tmp_path / MICRO_HEI.name).symlink_to(MICRO_HEI)
    config = tmp_path / "fonts.conf"
    config.write_text(f"<fontconfig><dir>{tmp_path}</dir>"
                      f"<cachedir>{tmp_path}/cache</cachedir></fontconfig>")
    borrowed = shown(daemon, "温度", "--font", DEJAVU_BOLD, "--size", 40,
                     env={"FONTCONFIG_FILE": str(config)})
    own = shown(daemon, "温度", "--font", MICRO_HEI, "--size", 40)
    assert np.array_equal(cropped(borrowed), cropped(own))


def test_a_missing_font_names_its_package(daemon, tmp_path):
    (tmp_path / "notes.ttf").write_text("no font")
    before = shown(daemon, "before")
    for name, cause in {
        "8x16": "apt install fonts-terminus-otb",
        "16": "apt install fonts-unifont",
        "Noto Sans Absent": "apt install fonts-noto-core",
        "20": "sans and monospace can have any size",
        "Absent Grotesk": '"Absent Grotesk" is not installed',
        tmp_path / "absent.ttf": "No such file",
        tmp_path / "notes.ttf": "is not a font",
    }.items():
        result = daemon.cli("text", "after", "--font", name, status=1,
                            env={"TFTD_FONT_DIR": str(tmp_path)})
        assert cause in result.stderr
    assert np.array_equal(daemon.sim.glass(), before)


def test_fonts_are_listed(tmp_path):
    listed = json.loads(run(ILI_CLI, "fonts", "--json").stdout)
    assert {row["name"]: (row["width"], row["height"]) for row in listed} == {
        "5x7": (6, 8), "6x12": (6, 12), "8x16": (8, 16), "12x24": (12, 24),
        "16": (8, 16), "24": (12, 24), "32": (16, 32),
    }
    listing = run(ILI_CLI, "fonts", env={"TFTD_FONT_DIR": str(tmp_path)}).stdout
    assert listing.count("sudo apt install") == 6


def test_only_an_outline_font_starts_fontconfig(daemon, tmp_path):
    # With FC_DEBUG set, fontconfig announces itself as it starts.
    env = {"FC_DEBUG": "1024"}
    assert daemon.cli("text", "a温", env={**env, "TFTD_FONT_DIR": str(tmp_path)}).stdout == ""
    assert daemon.cli("text", "a温", "--font", "24", env=env).stdout == ""
    assert "FC_DEBUG" in daemon.cli("text", "a", "--font", "sans", env=env).stdout


@pytest.mark.parametrize("text, place, same_as", [
    ("Wish You Were Here", "--box=0,0,80,16", "Wish You…"),
    ("Wish You W", "--box=0,0,80,16", "Wish You W"),
    ("Wish\n\n", "--box=0,0,80,16", "Wish"),
    ("Wish\nYou", "--box=0,0,80,31", "Wish…"),
    ("Wish You Were Here Too Soon", "--box=0,0,80,32", "Wish You\nWere Here…"),
    ("Supercalifragilistic", "--box=0,0,80,9", "Supercali…"),
    ("温度温度温度", "--box=0,0,80,16", "温度温度…"),
    ("\033[31mWish You Were Here", "--box=0,0,80,16", "\033[31mWish You…"),
    ("שלום עולם גדול", "--box=0,0,80,16", "שלום עולם…"),
    ("Wish You Were Here\nToo\n" + "x" * 5000 + "\ny",
     "--at=160,0", "Wish You…\nToo\nxxxxxxxxx…\ny"),
])
def test_an_ellipsis_ends_what_does_not_fit(daemon, text, place, same_as):
    cut = shown(daemon, text, place, "--font=8x16", "--ellipsis")
    assert cut.any() and np.array_equal(cut, shown(daemon, same_as, place, "--font=8x16"))


def test_measuring_gives_the_area_that_drawing_fills_and_needs_no_daemon(daemon):
    def measure(*arguments, **options):
        return run(ILI_CLI, "--socket", daemon.folder / "absent", "text", *arguments, "--measure",
                   **options).stdout

    assert measure("Hello") == "30 8\n" and measure("-", "--scale=2", input="a\nbcd\n") == "36 32\n"
    assert measure("Wish You Were Here", "--font=8x16", "--box=0,0,80,1") == "72 32\n"
    style = "Wavy text", "--font=sans:bold", "--size=31", "--background=blue"
    rows, columns = np.nonzero(shown(daemon, *style))
    assert measure(*style) == f"{columns.max() + 1} {rows.max() + 1}\n"
    assert measure("-", input="x" * 300_000, status=1) == ""
