"""A release's board files, and what its setup wrote on a card, work with this build."""

import json

import numpy as np
import pytest

from cards import CMDLINE, STOCK, Card
from harness import ILI_CLI, TFTD, run
from test_released import OLD_CLI, RELEASE, old


@pytest.mark.parametrize("path", sorted(RELEASE.glob("boards/*.conf")), ids=lambda path: path.stem)
def test_its_board_files_give_the_same_glass(make_daemon, path):
    settings = {"panel.board": path, "bus.type": "sim", "touch.uinput": "no"}

    def glass(daemon):
        daemon.start().cli("rect", "3,5,40,20", "--fill", "orange")
        return daemon.sim.glass()

    run(TFTD, "--check", "--config", "/dev/null", f"--set=panel.board={path}")
    assert np.array_equal(glass(make_daemon(settings)), glass(old(make_daemon(settings))))


def test_each_name_of_its_boards_is_still_known():
    def overlays(program):
        return {board["name"]: set(board["overlays"].replace(",", " ").split())
                for board in json.loads(run(program, "boards", "--json").stdout)}

    theirs, ours = overlays(OLD_CLI), overlays(ILI_CLI)
    assert len(theirs) > 40 and set(theirs) <= set(ours)
    for overlay in set().union(*theirs.values()) - set().union(*ours.values()):
        run(ILI_CLI, "setup", "--print", overlay)


@pytest.mark.parametrize("arguments", [
    ["pirate-audio", "--dim", "--screen", "--set=panel.rotation=180"], ["pitft-3.5"], ["tft35a"]])
@pytest.mark.parametrize("runs_again", [False, True])
def test_what_its_setup_did_is_kept_and_can_be_undone(tmp_path, arguments, runs_again):
    card = Card(tmp_path, STOCK + "dtoverlay=tft35a:rotate=270\n", "4 Model B")
    card.write("boot/firmware/cmdline.txt", CMDLINE)
    card.write("etc/tftd/tftd.conf", "# mine\n")
    card.write("etc/systemd/tftd-mirror.service", "")
    before = card.files()
    run(OLD_CLI, "setup", "--root", card.root, "--yes", *arguments,
        env={"PATH": f"{card.programs}:/usr/bin:/bin"})
    run(TFTD, "--check", "--config", card.settings)
    if runs_again:
        after = card.files()
        card.setup(arguments[0], "--yes")
        assert card.files() == after
    card.setup("--undo")
    assert card.files() == before
