"""ili-cli view --web, in Chromium and over plain HTTP."""

import contextlib
import http.client
import json
import os
import re
import select
import socket
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pytest

from browser import chromium
from harness import BUILD, PATIENCE, ROOT, noise, rgb565, wait_until
from kernel_mock import put_on_mock
from test_buttons import SIMULATED_HAT, hearing
from touchscreen import listening, running, running_cli

SELECTED, CHOSEN = 0x231F, 0x0508  # the menu example's colours


class View:
    """The server, as its own page would use it."""

    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().decode().rstrip("\n")
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", self.address)
        self.url = urlsplit(self.address)

    def send(self, method, resource, path=None, **headers):
        link = http.client.HTTPConnection(self.url.netloc, timeout=PATIENCE)
        headers = {"Origin": f"http://{self.url.netloc}", **headers}
        link.request(method, (path or self.url.path) + resource,
                     headers={name: value for name, value in headers.items() if value})
        return link

    def ask(self, *request, **options):
        with contextlib.closing(self.send(*request, **options)) as link:
            response = link.getresponse()
            response.body = response.read()
        return response

    def await_change(self):
        """A connection whose request is waiting for the next frame."""
        return self.send("GET", f"frame?seen={self.ask('GET', 'frame').headers['X-Serial']}")


@contextlib.contextmanager
def viewing(daemon, *arguments):
    with running_cli(daemon, "view", "--web", *arguments) as process:
        yield View(process)
        process.terminate()
        assert process.wait(PATIENCE) == 0, process.stderr.read()


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


def shown(browser):
    """The pixels of the canvas that has the panel's true size."""
    return rgb565(browser.look("#small"))


def place(browser, x, y):
    """Where a pixel of the panel is in the enlarged picture."""
    left, top, width, _ = browser.box("#large")
    zoom = width // browser.box("#small")[2]
    return left + x * zoom + zoom // 2, top + y * zoom + zoom // 2


def test_in_the_demo_paint_follows_the_mouse_and_the_menu_follows_the_buttons(browser):
    with running(ROOT / "scripts/demo", "--web", env={**os.environ, "TFTD_BUILD": BUILD}) as demo:
        try:
            browser.open(View(demo).address)
            wait_until(lambda: browser.evaluate("document.querySelectorAll('button').length") == 3)
            wait_until(lambda: (picture := shown(browser))[100, 120] == 0xFFFF
                       and picture[207, 230] == SELECTED)
            browser.point(place(browser, 20, 60), "down", place(browser, 220, 160), "up")
            wait_until(lambda: shown(browser)[110, 120] == 0)
            browser.point(place(browser, 20, 170), "down", place(browser, 100, 170), "up",
                          kind="touch")
            wait_until(lambda: shown(browser)[170, 60] == 0)

            for button, steps, color in (2, ["down", "up"], SELECTED), (3, ["down"], CHOSEN):
                left, top, _, _ = browser.box(f"button:nth-child({button})")
                browser.point((left + 9, top + 9), *steps)
                wait_until(lambda: shown(browser)[235, 230] == color)
            browser.point("up")
        finally:
            demo.terminate()
            demo.wait(PATIENCE)


def test_the_page_shows_true_pixels_round_glass_and_darkness(browser, start_daemon):
    daemon = start_daemon({"panel.size": "48x64"})
    picture = noise(64, 48)
    with viewing(daemon) as view:
        browser.open(view.address)
        daemon.cli("rotate", 90)
        daemon.cli("stream", input=picture.tobytes())
        wait_until(lambda: np.array_equal(shown(browser), picture))
        large = rgb565(browser.look("#large"))
        zoom = len(large) // 48
        assert zoom > 1 and np.array_equal(large, picture.repeat(zoom, 0).repeat(zoom, 1))

        daemon.cli("power", "off")
        wait_until(lambda: not shown(browser).any())
        daemon.kill()
        daemon.settings = {**daemon.settings, "panel.size": "48x48", "panel.shape": "round"}
        daemon.start().cli("fill", "red")
        wait_until(lambda: shown(browser)[24, 24] == 0xF800)
        assert shown(browser)[24, 1] == 0xF800 and shown(browser)[3, 3] != 0xF800
    wait_until(lambda: "has ended" in browser.evaluate("document.body.innerText"))


def test_a_request_needs_the_token_our_host_and_our_origin(daemon):
    with viewing(daemon) as view, viewing(daemon) as other:
        port = view.url.port
        assert view.url.path != other.url.path
        assert view.ask("GET", "", Origin=None).status == 200
        assert view.ask("GET", "frame", Host=f"localhost:{port}", Origin=None).status == 200
        for method, resource in ("GET", ""), ("GET", "frame"), ("POST", "button?name=a&down=1"):
            for wrong in [{"path": "/"}, {"path": other.url.path},
                          {"path": view.url.path[:-2] + "/"},
                          {"Host": f"example.test:{port}", "Origin": f"http://example.test:{port}"},
                          {"Host": f"localhost.example.test:{port}", "Origin": None},
                          {"Origin": "http://example.test"}, {"Origin": "null"},
                          {"Origin": f"http://{other.url.netloc}"}]:
                assert view.ask(method, resource, **wrong).status == 403, (resource, wrong)
        assert view.ask("POST", "touch?point=0&down=1&x=1&y=1", Origin=None).status == 403
        assert view.ask("GET", "touch?point=0&down=1&x=1&y=1").status == 404

        sockets = Path("/proc/net/tcp").read_text()
        assert re.findall(rf"(\w+):{port:04X} 0+:0000 0A", sockets) == ["0100007F"]


def test_wrong_input_is_refused_with_its_cause(start_daemon):
    with viewing(start_daemon({**SIMULATED_HAT, "touch.type": "none"})) as view:
        for resource, cause in [("touch?point=0&down=1&x=1&y=1e9", "whole numbers"),
                                ("touch?point=0&down=1&x=1&y=1", "no touch screen"),
                                ("button?name=" + "z" * 99 + "&down=1", "has a, b, x, y")]:
            response = view.ask("POST", resource)
            assert response.status == 400 and cause in response.body.decode()


def test_a_real_panel_can_only_be_watched(make_daemon):
    daemon = put_on_mock(make_daemon({**SIMULATED_HAT, "bus.type": "spi", "touch.type": "ft6336",
                                      "touch.uinput": "no", "panel.size": "48x64"})).start()
    with viewing(daemon) as view:
        assert json.loads(view.ask("GET", "frame").headers["X-State"])["simulated"] is False
        for resource in "touch?point=0&down=1&x=1&y=1", "button?name=a&down=1":
            response = view.ask("POST", resource)
            assert response.status == 403 and b"a real one" in response.body


@pytest.mark.parametrize("who", ["browser", "server"])
def test_nothing_stays_down_when_one_side_vanishes(start_daemon, who):
    daemon = start_daemon(SIMULATED_HAT)
    with listening(daemon) as touches, hearing(daemon) as presses, \
            running_cli(daemon, "view", "--web") as process:
        view = View(process)
        with contextlib.closing(view.await_change()) as waiting:
            view.ask("POST", "touch?point=1&down=1&x=30&y=999")
            view.ask("POST", "button?name=x&down=1")
            assert touches.after(None) == ("down", 1, 30, 319)
            assert presses.next() == ("down", "x")
            waiting.close() if who == "browser" else process.kill()
            assert touches.after(None) == ("up", 1, 30, 319)
            assert presses.next() == ("up", "x")


def test_a_still_picture_costs_nothing(daemon):
    def sleeps(process):
        status = Path(f"/proc/{process.pid}/status").read_text()
        return re.search(r"^voluntary_ctxt_switches:\s*(\d+)", status, re.MULTILINE)[1]

    def has_slept_through(link):
        before = sleeps(view.process), sleeps(daemon.process)
        assert not select.select([link.sock], [], [], 0.3)[0]
        return before == (sleeps(view.process), sleeps(daemon.process))

    with viewing(daemon) as view, contextlib.closing(view.await_change()) as waiting:
        daemon.cli("fill", "black")
        wait_until(lambda: has_slept_through(waiting))
        daemon.cli("pixel", "0,0", "red")
        assert waiting.getresponse().read(4) == b"\x00\xf8\0\0"


def test_browsers_that_stall_or_vanish_hold_nothing_up(start_daemon):
    daemon = start_daemon({"panel.size": "48x64"})
    frames = [noise(48, 64, seed) for seed in range(300)]
    with viewing(daemon) as view, contextlib.closing(view.send("GET", "frame")):
        for _ in range(100):
            view.await_change().close()
        daemon.cli("stream", input=b"".join(map(np.ndarray.tobytes, frames)))
        assert np.array_equal(daemon.screen(), frames[-1])
        wait_until(lambda: view.ask("GET", "frame").body == frames[-1].tobytes())


def test_a_port_can_be_chosen_and_one_in_use_is_refused(daemon):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"cannot listen on port {port}" in daemon.cli("view", "--web", port, status=1).stderr
    with viewing(daemon, port) as view:
        assert view.url.port == port
    for arguments in ["--web", 65536], ["--web", "--once"], [8080]:
        daemon.cli("view", *arguments, status=2)
