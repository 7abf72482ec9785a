"""A guest with systemd, a monitor on its first card, and a 480x320 touch panel on its header."""

import base64
import contextlib
import gzip
import io
import re
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from harness import BUILD, ROOT, rgb565
from machines import PATIENCE, PC
from wiring import TOUCH_IRQ, bus_settings, plugged_in

LIBGPIOD = Path("/usr/lib/x86_64-linux-gnu/libgpiod.so.2")
WIDTH, HEIGHT = 480, 320
TAPS = (31, 290), (440, 25)
SESSION = "env XDG_RUNTIME_DIR=/run/person SWAYSOCK=/run/person/sway WAYLAND_DISPLAY=wayland-1"
WEV_MARKS = r"wl_touch\] down:.*?x, y: ([\d.]+), ([\d.]+)", "wl_touch] up:"
SETTINGS = {**bus_settings("spi"), "panel.rotation": 90,
            "backlight.pwm_chip": "pwmchip0", "backlight.pwm_channel": 1,
            "touch.type": "ft6336", "touch.device": "/dev/i2c-1", "touch.irq": TOUCH_IRQ}


def eventually(condition, job=None, patience=PATIENCE):
    """Like harness.wait_until(), but slow enough for an emulated CPU. The job must not end."""
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        if job:
            job.check_running()
        time.sleep(0.25)
    return result


def recipe(heading, number=0):
    """A block of code from that section of the manual's page. The guest's commands run as root."""
    page = (ROOT / "docs/existing-programs.md").read_text()
    section = re.split(r"^#+ ", re.split(rf"^#+ {heading}\n", page, flags=re.M)[1], flags=re.M)[0]
    return re.findall(r"^```\w+\n(.*?)^```", section, re.M | re.S)[number].replace("sudo ", "")


def enlarged(picture, factor):
    return picture.repeat(factor, 0).repeat(factor, 1)


def colours(seed, width=WIDTH, height=HEIGHT):
    """Random pixels whose low bits are zero, so that every way to RGB565 agrees."""
    return np.random.default_rng(seed).integers(0, 32, (height, width, 3), np.uint8) << 3


def share_for_framebuffer(pc, name, pixels, device="/dev/fb-tftd"):
    """The kernel chooses the depth: Linux 6.1 has 16 bits, and 6.12 has 32."""
    depth = pc.run(f"cat /sys/class/graphics/$(basename $(realpath {device}))/bits_per_pixel")
    words = rgb565(pixels) if depth == "16\n" else (pixels @ [1 << 16, 1 << 8, 1]).astype("<u4")
    return pc.share(name, words.tobytes())


def share_picture(pc, name, pixels):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, name.split(".")[1])
    return pc.share(name, file.getvalue())


def check_taps(panel, program, down, up, left=0):
    """In the program's output, the pattern "down" finds a touch's place and "up" marks its end."""
    for x, y in TAPS:
        assert panel.tap(program, down, up, x, y) == pytest.approx((left + x, y), abs=2)


@contextlib.contextmanager
def xorg(pc, environment=""):
    """Gives the server's job. Commands reach it with DISPLAY=:0."""
    with pc.running(f"{environment} Xorg :0 vt2 -noreset") as server:
        eventually(lambda: pc.succeeds("DISPLAY=:0 xinput list | grep tftd"), server)
        yield server


def compositor(pc, command):
    """Runs it as the user "person". Commands reach it with SESSION."""
    # The guest has no logind, so it needs these to open the console and the devices itself.
    capabilities = "+sys_admin,+sys_tty_config,+dac_override"
    pc.run("id person || useradd -m person; install -d -o person -m 700 /run/person")
    return pc.running(f"setpriv --reuid person --regid person --init-groups --reset-env"
                      f" --inh-caps {capabilities} --ambient-caps {capabilities} {SESSION}"
                      f" env -u WAYLAND_DISPLAY {command}")


def flips_a_second(pc, card="/dev/dri-tftd"):
    """Of a program that moves a small square, and waits for each page flip."""
    background = pc.share("background", bytes(4 * WIDTH * HEIGHT))
    scanout = BUILD / "tests/kernel/scanout"
    said = pc.run(f"echo loop {WIDTH}x{HEIGHT} {background} | '{scanout}' {card}")
    print(said)
    return float(said.split()[0])


class Panel:
    def __init__(self, pc, sim):
        self.pc = pc
        self.sim = sim

    def picture(self, rotation=90):
        self.pc.settle()
        return np.rot90(self.sim.glass(), rotation // 90)

    def save(self, name):
        """Leaves the picture in the guest's folder, for a person to look at."""
        words = self.picture().astype(int)
        channels = (words >> 11) << 3, (words >> 5 & 63) << 2, (words & 31) << 3
        Image.fromarray(np.dstack(channels).astype(np.uint8)).save(self.pc.folder / f"{name}.png")

    def wait_for(self, picture, job=None):
        eventually(lambda: np.array_equal(self.picture(), picture), job)

    def press(self, x, y, rotation=90):
        """Puts a finger where that pixel of the picture is seen."""
        rows, columns = np.rot90(np.indices(self.sim.glass().shape), rotation // 90, (1, 2))
        self.sim.command(f"press {columns[y, x]},{rows[y, x]}")

    def tap(self, program, down, up, x, y, rotation=90):
        """Gives the place that the program reports. See check_taps()."""
        def places():
            return re.findall(down, program.log(), re.DOTALL)

        before = len(places())
        self.press(x, y, rotation)
        eventually(lambda: len(places()) > before, program)
        self.sim.command("release")
        eventually(lambda: program.log().count(up) > before, program)
        return tuple(map(float, places()[before]))

    def shows_turned(self, picture):
        """Whether the upright panel shows this wide picture of large blocks, between black bars."""
        seen, top, height = self.picture(rotation=0), 133, 213
        rows = (np.arange(height) + 0.5) * HEIGHT / height
        columns = (np.arange(HEIGHT) + 0.5) * WIDTH / HEIGHT
        expected = picture[rows.astype(int)][:, columns.astype(int)]
        # A pixel on the edge of a block is a blend.
        return ((seen[top:top + height] == expected).mean() > 0.85
                and not seen[:top].any() and not seen[top + height:].any())

    def framebuffer(self, device="/dev/fb-tftd"):
        """What the kernel holds for the screen, as RGB565."""
        *sizes, packed = self.pc.run(f"""
            cd /sys/class/graphics/$(basename $(realpath {device}))
            cat virtual_size bits_per_pixel; gzip -1 <{device} | base64 -w 0""").split()
        width, height = map(int, sizes[0].split(","))
        data = np.frombuffer(gzip.decompress(base64.b64decode(packed)), np.uint8)
        pixels = data[:width * height * int(sizes[1]) // 8].reshape(height, width, -1)
        return pixels.view("<u2")[..., 0] if sizes[1] == "16" else rgb565(pixels[..., 2::-1])

    def shows_the_console(self, text, rotation=90, font_height=16):
        """Whether the glass has ink in just the cells where tty1, which holds text, has some."""
        picture = self.picture(rotation)
        rows, columns = picture.shape[0] // font_height, picture.shape[1] // 8
        cells = self.pc.run("cat /dev/vcs1")
        if text not in cells or len(cells) != rows * columns:
            return False
        inked = picture.reshape(rows, font_height, columns, 8).any(axis=(1, 3))
        return (inked.ravel().tolist() == [cell != " " for cell in cells]
                and np.array_equal(picture, self.framebuffer()))


@contextlib.contextmanager
def machine_with_panel(folder, qemu_options=(), **machine):
    """Gives the panel, with tftd running on it."""
    with PC(folder, **machine) as pc:
        pc.qemu_options += qemu_options
        pc.boot("/lib/systemd/systemd", ["virtio-gpu-pci"], login_prompt=True)
        with plugged_in(pc, "spi", controller="st7796s", touch="ft6336", irq=TOUCH_IRQ) as sim:
            pc.install()
            # Debian 13 has another version of this library than the build.
            if "disk" in machine:
                library = pc.share(LIBGPIOD.name, LIBGPIOD.read_bytes())
                pc.run(f"cp {library} /usr/local/lib; ldconfig")
            pc.configure(SETTINGS)
            pc.run("systemctl enable --now tftd")
            yield Panel(pc, sim)
