"""Latin text in the named fonts has the pixels that a release gave it."""

import unicodedata

import numpy as np
import pytest

from harness import ILI_CLI, run
from test_released import OLD_CLI

ASCII = "".join(map(chr, range(0x21, 0x7F)))
LATIN = "".join(map(chr, range(0xA1, 0x180))) + "–—‘’“”…€"
PROSE = "The office's “well-known” AVA\tfee:  -12°C (at 5%), " * 2
SAMPLES = {"5x7": [ASCII, "ÄÅÉÖÜßàáâäåçèéêëíïñóôöúü°±µ", PROSE]}


@pytest.mark.parametrize("font", ["5x7", "6x12", "8x16", "12x24", "16", "24", "32"])
def test_latin_keeps_its_pixels(start_daemon, font):
    daemon = start_daemon({"panel.controller": "ili9488"})
    accented = unicodedata.normalize("NFD", "Café Öl")
    for text in SAMPLES.get(font, [ASCII, LATIN, PROSE]) + [accented]:
        for command in (("text", "-", "--background", "navy"),
                        ("text", "-", "--box", "3,5,200,400", "--align", "center"),
                        ("term",))[:2 if text is accented else 3]:
            screens = []
            for program in OLD_CLI, ILI_CLI:
                daemon.cli("fill", "black")
                run(program, "--socket", daemon.socket, *command, "--font", font, input=text)
                screens.append(daemon.sim.glass())
            assert screens[0].any() and np.array_equal(*screens), (text, command)
