"""A buffer's own shape and strides are honoured, or it is refused."""

import numpy as np
import pytest

from harness import noise
from test_python import env, python  # noqa: F401

WIDTH, HEIGHT = 15, 20  # an odd width, so that SDL pads its rows


@pytest.fixture
def daemon(start_daemon):
    return start_daemon({"panel.size": f"{WIDTH}x{HEIGHT}"})


def test_every_layout_shows_the_same_picture(daemon, python, tmp_path):  # noqa: F811
    np.save(tmp_path / "picture", noise(WIDTH, HEIGHT))
    screens = python(daemon, """
        import os, numpy as np
        os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
        import pygame

        display = tftd.Display()
        picture = np.load("picture.npy")
        padded = np.pad(picture, [(0, 0), (0, 1)])
        wide = np.pad(picture, [(0, 0), (0, 17)])
        rgb = np.dstack([picture >> 11 << 3, picture >> 5 << 2, picture << 3]).astype(np.uint8)
        page = pygame.Surface((15, 20), depth=16)
        pygame.surfarray.blit_array(page, picture.T)
        larger = pygame.Surface((40, 40), depth=32)
        larger.blit(page, (3, 5))

        sprite = pygame.Surface((15, 20), pygame.SRCALPHA)
        sprite.blit(page, (0, 0))
        packed = pygame.Surface((15, 20), depth=24)
        packed.blit(page, (0, 0))
        rgba = np.dstack([rgb, np.full((20, 15), 255, np.uint8)])

        for data, options in [
            (larger.subsurface(3, 5, 15, 20), {}), (sprite, {}), (packed, {}), (rgb, {}),
            (rgba, {}),
            (page.get_buffer(), {}), (page.get_view("2"), {}), (page, {}),
            (page.get_buffer().raw, {}),
            (larger.subsurface(3, 5, 15, 20), {"format": "bgra"}),
            (np.asfortranarray(picture), {}), (wide[:, :15], {}), (picture.astype(">u2"), {}),
            (picture[::-1].copy()[::-1], {}), (picture.reshape(-1, 1), {}),
            (picture.view(np.uint8), {}), (padded.view(np.uint8), {}),
            (wide.tobytes()[:-34], {"stride": 64}),
            (rgb, {"format": "rgb24"}), (rgb.reshape(-1, 3), {"format": "rgb24"}),
            (picture.repeat(2, 0).repeat(2, 1), {"pixelated": True}),
        ]:
            display.fill()
            display.show_buffer(data, **options)
            look()
    """)
    assert [np.array_equal(screen, noise(WIDTH, HEIGHT)) for screen in screens] == [True] * 21


def test_an_unclear_layout_is_refused_and_a_turned_one_keeps_its_rows(daemon, python):  # noqa: F811
    refused, turned = python(daemon, """
        import numpy as np
        display = tftd.Display()
        for cause, data, options in [
            ("check format", np.ones((20, 15, 3), np.uint8), {"format": "rgb565le"}),
            ("check format", np.ones((20, 15), np.uint8), {}),
            ("check format", np.ones((20, 15), np.int64), {}),
            ("whole numbers", np.ones((20, 15), np.float32), {"format": "bgra"}),
            ("big-endian", np.ones((20, 15), ">u4"), {"format": "bgra"}),
            ("is 20x15", np.ones((15, 20), np.uint16), {"size": (15, 20)}),
            ("600 bytes, not 680", b"x" * 680, {}),
            ("too short", b"x" * 600, {"stride": 20}),
        ]:
            assert cause in str(failure(ValueError, display.show_buffer, data, **options)), cause
        look()
        display.show_buffer(np.arange(300, dtype="<u2").reshape(15, 20), fit="none")
        look()
    """)
    assert not refused.any()
    assert np.array_equal(turned[2:17], np.arange(300).reshape(15, 20)[:, 2:17])


def test_paths_arrays_and_numpys_numbers_are_taken(daemon, python):  # noqa: F811
    screens = python(daemon, """
        import numpy as np, pathlib
        display = tftd.Display()
        Image.new("RGB", (15, 20), "red").save("red.png")
        for draw in [
            lambda: display.show("red.png"), lambda: display.show(pathlib.Path("red.png")),
            lambda: display.show(np.array(Image.open("red.png"))),
            lambda: display.fill(np.uint16(0xF800), np.array([0, 0, 15, 20])),
            lambda: display.fill(np.array([255, 0, 0], np.uint8)),
        ]:
            display.fill(np.uint16(0))
            assert not any(display.copy_pixels())
            draw()
            look()
        assert "art.jpg" in str(failure(FileNotFoundError, display.show, "art.jpg"))
    """)
    assert [(screen == 0xF800).all() for screen in screens] == [True] * 5
