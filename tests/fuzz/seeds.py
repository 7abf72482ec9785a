#!/usr/bin/python3
"""Usage: seeds.py FOLDER. Writes the inputs that each fuzz target starts from, to FOLDER/TARGET."""

import io
import struct
import sys
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]


def words(*values):
    return struct.pack(f"<{len(values)}i", *values)


def bmp(depth, pixels, *, height=2, compression=0, extra=b"", colors=0, fit=0):
    info = struct.pack("<IiiHHIIiiII", 40, 4, height, 1, depth, compression, 0, 0, 0, colors, 0)
    return bmp_file(info + extra, pixels, fit)


def bmp_file(info, pixels, fit=0):
    start = 14 + len(info)
    return b"BM" + struct.pack("<IHHI", start + len(pixels), fit, 0, start) + info + pixels


def animation(kind, count, **options):
    frames = [Image.new("RGBA", (6, 5), (0, 0, 9, 100 * step)) for step in range(count)]
    for step, frame in enumerate(frames):
        frame.putpixel((2 * step, step), (255, 0, 0, 255))
    file = io.BytesIO()
    frames[0].save(file, kind, save_all=True, append_images=frames[1:], **options)
    return file.getvalue()


def exif(order, mark):
    return mark + struct.pack(order + "HIH" + "HHIHH" * 2, 42, 8, 2, 0x100, 3, 1, 9, 0,
                              0x112, 3, 1, 6, 0)


def step(request, *body, peer=0, repeat=False, hang_up=False):
    """See protocol.c."""
    message = words(request, 0, *body)
    return bytes([peer | 0x04 | 0x08 * repeat | 0x10 * hang_up, len(message)]) + message


def hello(role=0, peer=0):
    return step(1, 0x44544654, 1, role, peer=peer)


def layer(box, name=0, flags=0, transparency=0):
    return 0, *box, 0, transparency, 0, flags, 0, name, *[0] * 7


def hello_in(settings, role=0, peer=0):
    return step(1, 0x44544654, 1, role, 0x5354504F, 2, 0, 0, *settings, peer=peer)


def usb(request_type, request, data=b"", value=0, endpoint=0):
    """A USB/IP submission; see screen.c."""
    is_in = request_type >> 7
    return (struct.pack(">10I", 1, 1, 1, is_in, endpoint, 0, 255 if is_in else len(data), 0, 0, 0)
            + struct.pack("<BBHHH", request_type, request, value, 0, len(data)) + data)


PALETTE = words(0x000000, 0xFF8000, 0x00FF00, 0x123456)
PIXELS = bytes(range(0, 256, 8))
INIT = "# gamma\ncommand 0x11\ndelay 120\nCommand 0xB1, 0, 27  # rate\n"
TEXT = "[panel]\r\nname = \u201cGr\u00fc\u00dfe\u201d\u00a0\r\n"
SCRIPTS = ["\x1b[1;38;5;9ma\x1b[48:2::1:2:3;2m\tb\b\x1b]0;t\a\r\n", "(שָׁלוֹם 21) a\u202Eb",
           "سلام\u200Cها", "क्षत्रि ที่น้ำ e\u0323\u0302 温度。", "👍🏽🇩🇪1\uFE0F\u20E3👩\u200D🚒✓ ─"]
CONFIGS = [
    "[panel]\ncontroller = ili9488\nrotation = 90\nmirror = yes\ninvert = no\ndepth = 18\n"
    "color_order = bgr\n[bus]\ntype = spi\ndevice = /dev/spidev0.0\ndc = GPIO24\nreset = 25\n"
    "speed_hz = 32MHz ; fast\n[touch]\ntype = xpt2046\nirq = 17\nuinput = no\n",
    "[bus]\ntype = 8080\nchip = auto\ngpio = mmap\ndata = 5, 6, 12, 13, 16, 19, 20, 21\nwr = 23\n"
    "dc = 24\nrd = 22\ncs = none\nwrite_ns = 80\n[backlight]\npin = 18\nbrightness = 50%\n",
    "[Panel]\n  controller = 'st7735'\n  size = 80x160\n  offset = 26,1\n  memory = 132x162\n"
    "[sim]\nbus = spi3\nvariant = 132x162,dummy-9\nfault = bridge MOSI SCLK\nboard = pi5\n",
    "[backlight]\npwm_chip = 0\n[touch]\ntype = ft6336\n[sim]\nfault = stuck-low D6\ncpu = 50\n",
]

SEEDS = {
    "animation": [animation("GIF", 3, disposal=[1, 2, 3]), animation("WEBP", 3, lossless=True),
                  animation("WEBP", 3), animation("WEBP", 1, exif=exif("<", b"II"))],
    "bmp": [
        bmp(24, PIXELS),
        bmp(32, PIXELS, height=-2, fit=1),
        bmp(1, PIXELS, extra=PALETTE, colors=2, fit=2),
        bmp(16, PIXELS, compression=3, extra=words(0xF800, 0x07E0, 0x001F), fit=3),
        bmp(32, PIXELS, compression=6, extra=words(0xFF, 0xFF00, 0xFF0000, -1 << 24)),
        bmp(8, bytes([2, 1, 0, 0, 0, 3, 1, 2, 3, 0, 0, 1]), compression=1, extra=PALETTE, colors=4),
        bmp(4, bytes([3, 0x12, 0, 2, 1, 1, 0, 1]), compression=2, extra=PALETTE, colors=4),
        bmp_file(struct.pack("<IHHHH", 12, 4, 2, 1, 4) + PALETTE[:12], PIXELS),
    ],
    "color": ["red", "LightGoldenrodYellow", "#ff8000", "#F80", "0xF800"],
    "config": ["[panel]\ncontroller=ili9325\ninit=$'a\\x27'\n[bus]\ntype=spi\ndevice=\n",
               "[panel]\ncontroller=ili9325\n[bus]\ntype=spi\n[touch]\ntype=xpt2046\n",
               "[panel]\nboard=pirate-audio\n[backlight]\npwm_chip=auto\npwm_pin=13\n",
               "[bus]\ntype=spi\ndc=9\nread=no\n[buttons]\na=5\n[keys]\na=KEY_A\n",
               *CONFIGS, CONFIGS[0].replace("\n", "\r\n").encode("utf-16"),
               *(path.read_bytes() for path in sorted(ROOT.glob("systemd/examples/*.conf")))],
    "config_txt": [
        "dtoverlay=mcp2515,spi0-1,interrupt=24\ndtoverlay=audremap,pins_18_19\ndtparam=i2s=on\n"
        "dtoverlay=pwm,pin=13\ndtoverlay=gpio-ir\ndtparam=gpio_pin=15\n",
        "dtparam=spi=off,audio=on\r\n[pi4]\r\ndtoverlay=tft35a:rotate=90,drm\r\ndtparam=fps=9,i2c",
        "[none]\n[all]\ndtoverlay=fbtft,spi0-1,hy28b,width=320,dc_pin=0x18,cpol,regwidth=16\n"
        "dtoverlay=ads7846,cs=0,penirq=17,swapxy=on # touch\ninclude x\n[gpio4=1]\ncore_freq=400\n",
        "\ufeffdtoverlay=\ndtoverlay=spi0-1cs,no_miso\ndtoverlay=pwm-2chan,pin2=13\n"
        '# tftd added "[all]": x\n[all]\n# tftd turned off: dtoverlay=fbtft,st7789v,buswidth=9\n',
        "dtoverlay=mipi-dbi-spi,width=128,x-offset=2\ndtparam=backlight-pwm\ndtoverlay=goodix\n",
        "fbtft_device name=flexfb gpios=dc:4,led_:5,db00:6 rotate=90\nads7846_device swap_xy=1\n"
        "flexfb width=128 height=128 init=-1,0x21,-1,0x36,0x68,-1,0xB6,10,0xA2,-1,0x3A,0x66,-3\n",
        "cmake -DILI9341=ON -D GPIO_TFT_DATA_CONTROL=5 \\\n-DSPI_BUS_CLOCK_DIVISOR:STRING=12 ..",
    ],
    "decoder": [*(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-32-be", "cp1252")),
                "温度".encode("gbk")],
    "exif": [exif("<", b"II"), exif(">", b"MM")],
    "init": ["init=-1,0x11,-2,120,-3", "init = <0x1000011 0x2000078>;", "write_reg(par, 0x11);",
             "#define A (1 << 2)\nvoid init(int b) { u8 d[] = { A, 2 };\n#if A > 1\n"
             "if (!b) cmd(0xB1, d, sizeof(d)); else delay_ms(5);\n#endif\nfor (;;) {} }",
             "class P:\n def _init(self, i=True):\n  self.write(0x11, b'\\x00')\n"
             "  if i: time.sleep(0.1)\n", "u8 cmds[] = { 2,\n0x11, 0x80, 5,\n0x29, 0 };",
             "ops[] = { WRITE_C8_D8, 1, 2, DELAY, 3 };", "_INIT = ((0x11, None, 5), (0x29,))",
             INIT, INIT.encode("utf-16"), b"MIPI DBI" + bytes(7) + b"\1\x11\0\0\1\x78\xB1\2\0\x1B"],
    "protocol": [
        hello() + step(2, 1, 2, 3, 4, -1, 5, 100, 1) + step(3) + step(4, 0, 0, 8, 12),
        hello() + step(2, 1, 1, 5, 5, repeat=True) + step(5, 1, 1, 2, 2),
        hello() + step(6) + step(7) + step(8) + step(10, 0) + step(11, 50),
        hello(role=1, peer=1) + hello() + step(9, 90) + hello() + step(3, peer=1),
        hello() + hello(peer=2) + step(4, 0, 0, 8, 8, hang_up=True) + step(9, 270, peer=2),
        hello() + step(13, 1, 1, 600, 500, 6, 1, 3200, 500, 1, 10, 600, 3500, 6, 10, 3200, 3500),
        hello() + step(12, 0),
        hello_in(layer((-1, 2, 9, 4), transparency=50)) + step(2, 0, 0, 9, 4) + step(14)
        + step(15, *layer((3, 3, 2, 12), flags=18)) + step(18, 0, 0, 2, 2, 0, 0, 5, 5, 9, 9),
        hello_in(layer((1, 1, 4, 4), name=97)) + hello_in(layer([0] * 4, name=97), peer=1)
        + hello_in(layer([0] * 4, name=97), role=1, peer=2) + step(17) + step(5, 0, 0, 2, 2)
        + step(16, peer=1) + step(2, 0, 0, 1, 1),
    ],
    "screen": [
        b"".join(usb(0x80, 6, value=value) for value in (0x100, 0x200, 0x300, 0x302)),
        b"".join(usb(0xC1, request) for request in (0, 1, 0x40, 0x50, 0x51, 0x54, 0x55, 0x56)),
        usb(0x41, 0x61, struct.pack("<IH6xH10xBBHQ", 1, 12, 8, 0x40, 0, 12, 30)) + usb(0x41, 0x62),
        usb(0x41, 0x60, words(1, 2, 4, 4, 32) + bytes(5)) + usb(0, 0, PIXELS, endpoint=1),
        usb(0x41, 0x64, b"\1") + struct.pack(">I44x", 2),
    ],
    "terminal": [*SCRIPTS, "\x1b[2;3r\x1b[?1049h中\x1b[3b\x1b7\x1b[2@\x1b8\x1b(0q"],
    "text": [text + " " * padding for text in SCRIPTS for padding in range(3)],
    "textfile": [TEXT.encode(encoding) for encoding in (
        "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")],
    "words": ["fill black # clear\ntext 'a b' --at 1,2 \\\n  --color \"#f80\"\n",
              "text $'caf\\u00e9\\n\\x41\\101\\cA' a\\ b \"\\\"\\$\"\n\npixel 1,1 #fff\n"],
    "y4m": ["W5 H3 F25:1 Ip A1:1 C420jpeg XCOLORRANGE=FULL", "W2 H7 C422p10", "W9 H1 Cmono16"],
}

for target, seeds in SEEDS.items():
    folder = Path(sys.argv[1], target)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
