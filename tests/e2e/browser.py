"""Chromium without a window, driven through chromedriver's WebDriver protocol."""

import base64
import contextlib
import http.client
import io
import json
import os
import re
import shutil
import subprocess

from PIL import Image

from harness import PATIENCE

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--no-proxy-server",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--disable-dev-shm-usage", "--window-size=1100,900"]


class Browser:
    def __init__(self, port, profile):
        self.port = port
        self.session = ""
        # Chromium refuses to start its sandbox as root.
        flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags}}
        session = self.ask("POST", "", capabilities={"alwaysMatch": options})
        self.session = f"/{session['sessionId']}"

    def ask(self, method, path, **body):
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        with contextlib.closing(link):
            link.request(method, f"/session{self.session}{path}",
                         json.dumps(body) if method == "POST" else None)
            response = link.getresponse()
            value = json.load(response)["value"]
        assert response.status == 200, value
        return value

    def open(self, address):
        self.ask("POST", "/url", url=address)

    def evaluate(self, expression):
        return self.ask("POST", "/execute/sync", script=f"return {expression}", args=[])

    def box(self, selector):
        """Left, top, width and height in the window."""
        box = self.evaluate(f"document.querySelector('{selector}').getBoundingClientRect()")
        return tuple(round(box[name]) for name in ("left", "top", "width", "height"))

    def look(self, selector):
        """An element as it is on the screen."""
        left, top, width, height = self.box(selector)
        window = Image.open(io.BytesIO(base64.b64decode(self.ask("GET", "/screenshot"))))
        return window.convert("RGB").crop((left, top, left + width, top + height))

    def point(self, *steps, kind="mouse"):
        """Each step is a place in the window, "down" or "up"."""
        actions = [{"type": f"pointer{step.title()}", "button": 0} if isinstance(step, str) else
                   {"type": "pointerMove", "x": step[0], "y": step[1]} for step in steps]
        self.ask("POST", "/actions", actions=[{"type": "pointer", "id": kind, "actions": actions,
                                               "parameters": {"pointerType": kind}}])


@contextlib.contextmanager
def chromium(profile):
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    with subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True,
                          env=environment) as driver:
        try:
            [port] = next(found for line in driver.stdout
                          if (found := re.findall(r"successfully on port (\d+)", line)))
            browser = Browser(int(port), profile)
            try:
                yield browser
            finally:
                browser.ask("DELETE", "")
        finally:
            driver.terminate()
