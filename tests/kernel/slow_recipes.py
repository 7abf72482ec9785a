"""Recipes that are too slow for CI, on Debian 13. scripts/test-recipes runs them, in order."""

import re

import numpy as np
import pytest

from harness import ROOT, rgb565, run
from screens import (HEIGHT, SESSION, SETTINGS, TAPS, WEV_MARKS, WIDTH, check_taps, colours,
                     compositor, enlarged, eventually, flips_a_second, machine_with_panel, recipe,
                     share_picture, xorg)

RED, GREEN, BLUE, WHITE = 0xF800, 0x07E0, 0x001F, 0xFFFF
WEV_CHEQUERS = rgb565(np.array([[0x66] * 3, [0xEE] * 3]))
BLOCKS = enlarged(colours(seed=1, width=12, height=8), 40)
WLR_VARIABLES = " ".join(recipe("Wayland").split())


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    with machine_with_panel(tmp_path_factory.mktemp("recipes"), ["-m", "2048"],
                            disk="recipes") as panel:
        panel.pc.run(f"""
            install -D -t /etc/sway/config.d '{ROOT}/systemd/sway.conf'
            {recipe("Existing programs")}""")
        yield panel


@pytest.fixture(scope="module")
def pc(panel):
    return panel.pc


def test_page_flips_come_at_a_useful_rate(pc):
    assert 20 <= flips_a_second(pc) <= 61


def test_a_file_dialog_fits_the_doubled_mode_and_its_button_takes_a_tap(pc, panel):
    program = pc.share("dialog.py", b"""
import gi
gi.require_version("Gtk", "3.0")
from gi.repository import GLib, Gtk

def tell():
    frame = dialog.get_window().get_frame_extents()
    _, left, top = button.get_window().get_origin()
    box = button.get_allocation()
    print("at", frame.x, frame.y, frame.x + frame.width, frame.y + frame.height,
          left + box.x + box.width // 2, top + box.y + box.height // 2, flush=True)
    return True

dialog = Gtk.FileChooserDialog(title="Open")
dialog.set_current_folder("/usr")
button = dialog.add_button("Cancel", 7)
dialog.add_button("Open", 8)
GLib.timeout_add_seconds(3, tell, priority=GLib.PRIORITY_LOW)
print("response", dialog.run(), flush=True)
Gtk.main()
""")
    pc.run(recipe("Xorg"))
    with xorg(pc):
        pc.run(f"export DISPLAY=:0; {recipe('Larger modes')}")
        with (pc.running("DISPLAY=:0 openbox"),
              pc.running(f"DISPLAY=:0 NO_AT_BRIDGE=1 python3 {program}", status=143) as dialog):
            eventually(lambda: (panel.picture() == WHITE).mean() > 0.2, dialog)
            eventually(lambda: dialog.log().count("at ") > 2, dialog)
            left, top, right, bottom, x, y = map(
                int, re.findall(r"^at (.*)", dialog.log(), re.M)[-1].split())
            assert 0 <= left and WIDTH < right - left and right <= 2 * WIDTH
            assert 0 <= top and bottom <= 2 * HEIGHT
            panel.save("dialog")
            panel.press(x // 2, y // 2)
            pc.run("sleep 1")
            panel.sim.command("release")
            eventually(lambda: "response" in dialog.log(), dialog)
            assert "response 7" in dialog.log()


def check_taps_beside_another_output(pc, panel):
    with pc.running(f"{SESSION} WAYLAND_DISPLAY=$(cd /run/person; ls wayland-?) stdbuf -oL wev",
                    status=143) as wev:
        eventually(lambda: np.isin(panel.picture(), WEV_CHEQUERS).mean() > 0.95, wev)
        check_taps(panel, wev, *WEV_MARKS)


def test_sway_keeps_touch_on_the_panel(pc, panel):
    configuration = pc.share("sway.conf", f"""
        {recipe("Wayland", 2)}
        xwayland disable
        default_border none
        seat * hide_cursor 100""".encode())
    with compositor(pc, f"{WLR_VARIABLES} sway -c {configuration}") as sway:
        eventually(lambda: pc.succeeds(f"{SESSION} swaymsg -t get_version"), sway)
        pc.run(f"{SESSION} swaymsg 'create_output; output HEADLESS-1 mode 640x480 pos 0 0;"
               " output USB-1 pos 640 0; focus output USB-1'")
        check_taps_beside_another_output(pc, panel)


def test_labwc_keeps_touch_on_the_panel_and_takes_a_larger_mode(pc, panel):
    pc.run("id person || useradd -m person; mkdir -p ~person/.config/labwc")
    pc.write("~person/.config/labwc/environment", recipe("Wayland"))
    pc.write("~person/.config/labwc/rc.xml", f"""<labwc_config>
        {recipe("Wayland", 1)}
        <windowRules><windowRule identifier="*">
            <action name="MoveToOutput" output="USB-1"/><action name="ToggleFullscreen"/>
        </windowRule></windowRules></labwc_config>""")
    session = f"{SESSION} WAYLAND_DISPLAY=wayland-0"
    with compositor(pc, "WLR_BACKENDS=drm,libinput,headless WLR_HEADLESS_OUTPUTS=1 labwc") as labwc:
        eventually(lambda: pc.succeeds(f"{session} wlr-randr | grep HEADLESS"), labwc)
        check_taps_beside_another_output(pc, panel)
        pc.run(f"{session} {recipe('Larger modes', 1)}")
        assert re.search(r"960x640 px.*current", pc.run(f"{session} wlr-randr"))


def test_qt_on_the_frame_buffer(pc, panel):
    pc.write("/run/program", f"""#!/usr/bin/python3
from PyQt5 import QtGui, QtWidgets
class Window(QtWidgets.QLabel):
    def mousePressEvent(self, event):
        print("down", event.x(), event.y(), flush=True)
    def mouseReleaseEvent(self, event):
        print("lifted", flush=True)
application = QtWidgets.QApplication([])
window = Window()
window.setPixmap(QtGui.QPixmap("{share_picture(pc, "qt.png", BLOCKS)}"))
window.showFullScreen()
application.exec()
""")
    pc.run("install /run/program /root")
    with pc.running(f"env -C /root {recipe('Qt').strip()}", status=1) as program:
        eventually(lambda: (panel.picture() == rgb565(BLOCKS)).mean() > 0.99, program)
        check_taps(panel, program, r"down (\d+) (\d+)", "lifted")


def test_mpv(pc, panel):
    run("ffmpeg", "-f", "lavfi", "-i", "color=blue:s=240x160:r=5:d=600", pc.shared / "video.mp4")
    with pc.running(f"env -C /shared {recipe('mpv').strip()}", status=4) as mpv:
        eventually(lambda: (panel.picture() == BLUE).mean() > 0.9, mpv)


def test_the_kiosk_fills_the_panel_exactly_and_takes_taps(pc, panel):
    """The page is blue inside a red edge of 4 pixels, and puts a green square under each tap."""
    page = pc.share("page.html", b"""<!DOCTYPE html>
        <body style="margin: 0; cursor: none; touch-action: none"
          onpointerdown="document.body.insertAdjacentHTML('beforeend',
            `<div style='position: fixed; width: 9px; height: 9px; background: lime;
                         left: ${event.clientX - 4}px; top: ${event.clientY - 4}px'></div>`)">
        <div style="position: fixed; inset: 0; border: 4px solid red; background: blue"></div>""")
    pc.write("/etc/systemd/system/kiosk.service",
             recipe("Kiosk browser").replace("http://localhost/", f"file://{page}"))
    pc.run("useradd -m pi; systemctl enable --now kiosk")
    empty = np.pad(np.full((HEIGHT - 8, WIDTH - 8), BLUE), 4, constant_values=RED)
    eventually(lambda: np.array_equal(panel.picture(), empty), patience=1800)

    for x, y in TAPS:
        panel.press(x, y)
        eventually(lambda: (panel.picture()[y - 2:y + 3, x - 2:x + 3] == GREEN).all())
        panel.sim.command("release")
        pc.run("sleep 1")
    panel.save("kiosk")
    pc.run("systemctl disable --now kiosk")


def test_a_missing_panel_makes_the_boot_wait_for_no_timeout_and_no_retry(pc):
    pc.configure({**SETTINGS, "bus.device": "/dev/spidev3.0"})
    pc.reboot()
    log = pc.run("journalctl -b -o short-monotonic -u 'tftd*' -u getty@tty1")
    print(log)
    assert "/dev/spidev3.0 does not exist" in log and "timed out" not in log
    assert log.count("Finished tftd-splash") == 1
    assert "Started getty" in log
    assert log.partition("Started getty")[0].count("Starting tftd-screen") == 1
