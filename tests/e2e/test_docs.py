"""The docs' links lead somewhere, and their examples run."""

import re
import shlex
import sys

import pytest
from PIL import Image

from harness import BUILD, ILI_CLI, ROOT, run, wait_until
from links import dead_links
from test_python import env  # noqa: F401
from touchscreen import touch_settings

PAGES = [*ROOT.glob("*.md"), *sorted((ROOT / "docs").rglob("*.md"))]

# These need root, another machine, or what only the guests of tests/kernel have. They are not run
# here; their commands and options are looked up in the help.
SYSTEM = re.compile(r"\b(sudo|ssh|curl|wget|journalctl|systemctl) |://|/run/|/dev/(?!null)"
                    r"|ili-cli (mirror|screen|setup)\b")

# A command that runs until it is stopped has passed if it is still running after a second.
PRELUDE = f"""
set -eo pipefail
ili-cli() {{
    case " $* " in
    *" --loop "* | *" term "* | *" touch "* | *" calibrate "*)
        timeout 1 {shlex.quote(str(ILI_CLI))} "$@" || (($? == 124)) ;;
    *) {shlex.quote(str(ILI_CLI))} "$@" ;;
    esac
}}
sleep() {{ ((++sleeps == 1)); }}
"""


def blocks(language):
    return [(page.name, block) for page in PAGES
            for block in re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())]


def commands(page):
    """Each statement of a page's shell blocks that uses ili-cli."""
    text = "".join(block for name, block in blocks("sh") if name == page)
    return [statement for statement in re.split(r"\n(?!\s|END$|done$)", text, flags=re.MULTILINE)
            if "ili-cli " in statement]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    frames = [Image.new("RGB", (32, 24), color) for color in ("red", "blue")]
    frames[0].save(folder / "photo.jpg")
    frames[0].save(folder / "icon.png")
    frames[0].save(folder / "spinner.gif", save_all=True, append_images=frames[1:], duration=50)
    run("ffmpeg", "-f", "lavfi", "-i", "testsrc=size=426x240:duration=0.2", folder / "video.mp4")
    return folder


@pytest.fixture
def daemon(start_daemon):
    return start_daemon(touch_settings("xpt2046"))


def test_every_link_leads_somewhere():
    assert dead_links(PAGES) == []


def test_a_dead_link_or_anchor_is_found(tmp_path):
    (tmp_path / "a.md").write_text("# A top\n[x](a.md#a-top) [y](#gone) [z](b.md) `[w](c.md)`")
    assert dead_links([tmp_path / "a.md"]) == ["a.md: #gone", "a.md: b.md"]


@pytest.mark.parametrize("page", [page.name for page in PAGES if commands(page.name)])
def test_the_commands_of_a_page_run(page, daemon, samples):
    script = f"{PRELUDE}cd {shlex.quote(str(samples))}\n"
    for command in commands(page):
        if not SYSTEM.search(command):
            script += command + "\n"
        elif words := re.search(r"ili-cli (?:--\S+ \S+ )*([a-z]+)([^#|]*)", command):
            help_text = run(ILI_CLI, words[1], "--help").stdout
            for option in re.findall(r"--[a-z-]+", words[2]):
                assert option in help_text, command
    run("bash", "-c", script, env={"TFTD_SOCKET": str(daemon.socket)})


def test_the_python_examples_run(daemon, env):  # noqa: F811
    examples = [block for _, block in blocks("python") if re.search(r"(import|from) tftd", block)]
    assert examples
    for example in examples:
        example = example.replace(".events()", ".events(0)")
        run(sys.executable, "-c", example, env={**env, "TFTD_SOCKET": str(daemon.socket)})


def test_the_c_examples_run(daemon, env, tmp_path):  # noqa: F811
    examples = [block for _, block in blocks("c") if "main(" in block]
    assert examples
    for example in examples:
        run("cc", "-Wall", "-Werror", "-xc", "-", "-I", ROOT / "lib", "-L", BUILD / "lib", "-llcd",
            "-Wl,--allow-shlib-undefined", "-o", tmp_path / "example", input=example)
        run(tmp_path / "example", env={**env, "TFTD_SOCKET": str(daemon.socket)})
    wait_until(lambda: daemon.sim.glass().any())
