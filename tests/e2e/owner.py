"""An owner who answers `ili-cli adjust` from its questions and the simulated glass alone."""

import os
import re
import subprocess

import numpy as np
from harness import ILI_CLI, PATIENCE, Sim
from kernel_mock import LIBRARY

BLACK, WHITE, RED, BLUE, CYAN, YELLOW = 0x0000, 0xFFFF, 0xF800, 0x001F, 0x07FF, 0xFFE0
SQUARES = {(BLACK, RED): "on red", (BLACK, BLUE): "on dark blue",
           (WHITE, CYAN): "on light blue", (WHITE, YELLOW): "on yellow"}


def swap_red_and_blue(picture):
    return picture << 11 | picture & 0x07E0 | picture >> 11


def count_shapes(mask):
    """Counts separate rectangles by their top left corners."""
    padded = np.pad(mask, ((1, 0), (1, 0)))
    return int((mask & ~padded[:-1, 1:] & ~padded[1:, :-1]).sum())


def are_squares(mask):
    """Whether the shapes are small squares, some of them cut by an edge."""
    side = 12
    return mask.any() and all(len(run) <= side
                              for lines in (mask, mask.T) for line in lines[lines.any(axis=1)]
                              for run in line.tobytes().split(b"\0")
                              ) and mask.sum() > count_shapes(mask) * side


def arrow_turns(view):
    """Quarter turns clockwise from up. The white arrow points away from the coloured word."""
    down, right = (np.argwhere(view == WHITE).mean(axis=0)
                   - np.argwhere((view != WHITE) & (view != BLACK)).mean(axis=0))
    return int(np.argmax([-down, right, down, -right]))


class Owner:
    """quarter_turns is how the module is mounted. test_card(width, height) is a right card."""

    def __init__(self, sim, test_card, quarter_turns=0, is_round=False, knows=None, saves=True):
        self.sim, self.test_card, self.quarter_turns = sim, test_card, quarter_turns
        self.is_round, self.knows, self.saves = is_round, knows, saves
        self.has_large_hat = False

    def look(self):
        return np.rot90(self.sim.view(), self.quarter_turns)

    def answer(self, question):
        """Gives a count, or words from the choice."""
        for words, method in (("chips named", self.name), ("What does the screen", self.squares),
                              ("very same board", lambda: "Yes" if self.knows else "not sure"),
                              ("plug straight", self.hat), ("How many", self.lines),
                              ("white line", self.frame), ("FLIP", self.word),
                              ("Where does the arrow", self.arrow), ("chessboard", self.chessboard),
                              ("test card", self.card), ("Use its settings", lambda: "Yes"),
                              ("Save", lambda: "Yes" if self.saves else "No")):
            if words in question:
                self.question = question
                return method()
        raise AssertionError(f"the owner does not understand: {question}")

    def name(self):
        return self.knows if isinstance(self.knows, str) else "not sure"

    def hat(self):
        return "Yes" if self.has_large_hat else "No"

    def squares(self):
        view = self.look()
        colors, counts = np.unique(view, return_counts=True)
        if len(colors) == 1:
            return {BLACK: "it is dark", WHITE: "plain white"}.get(colors[0], "Something else")
        squares, ground = colors[np.argsort(counts)[-2:]]
        is_clean = len(colors) == 2 and are_squares(view == squares)
        return is_clean and SQUARES.get((squares, ground)) or "Something else"

    def lines(self):
        return count_shapes(self.look() == WHITE)

    def frame(self):
        if self.is_round and "rim" not in self.question:
            return "round"
        view = self.look()
        frame = np.pad(np.full(np.subtract(view.shape, 2), BLACK), 1, constant_values=WHITE)
        return "Yes" if np.array_equal(view, frame) else "No"

    def word(self):
        """F begins with an upright stroke, and P does not end with one."""
        view = self.look()
        upright = np.rot90(view, arrow_turns(view))
        word = (upright != WHITE) & (upright != BLACK)
        word = word[word.any(axis=1)][:, word.any(axis=0)]
        return "normally" if word[:, 0].all() else "backwards"

    def arrow(self):
        return ["Up", "Right", "Down", "Left"][arrow_turns(self.look())]

    def chessboard(self):
        return "Yes" if len(np.unique(self.look())) == 2 else "No"

    def card(self):
        view = self.look()
        recolored = [view, swap_red_and_blue(view), ~view, ~swap_red_and_blue(view)]
        for color, picture in enumerate(recolored):
            for way in range(8):
                turned = np.rot90(picture if way < 4 else np.fliplr(picture), way)
                same = turned == self.test_card(*turned.shape[::-1], self.is_round)
                if same.all():
                    return "RED is not red" if color else "turned" if way else "All is right"
        if len(np.unique(view)) == 1:
            return "no test card"
        sides = view[0], view[-1], view[:, 0], view[:, -1]
        has_border = all((side == WHITE).mean() > 0.4 for side in sides)
        return "specks" if has_border else "side of the border"


class Adjust:
    """One run of ili-cli adjust, on the kernel mock with this module."""

    def __init__(self, folder, hardware, *arguments, env=None):
        self.sim = Sim(folder / "sim.sock")
        self.config = folder / "tftd.conf"
        words = {**hardware, "control": self.sim.path, "skip_waits": "yes"}
        self.mock = {"LD_PRELOAD": str(LIBRARY),
                     "TFTD_MOCK": " ".join(f"{key}={value}" for key, value in words.items())}
        self.command = [ILI_CLI, "adjust", "--config", self.config, *arguments]
        self.env = {**os.environ, **self.mock, "TMPDIR": str(folder),
                    "STATE_DIRECTORY": str(folder), **(env or {})}
        self.output, self.questions, self.violations, self.vendor_commands = "", [], [], []

    def __enter__(self):
        self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                        stderr=subprocess.STDOUT, env=self.env, bufsize=0)
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.communicate()
        print(self.output)

    def next_question(self):
        """Gives the question with its choices, or None at the end of the program."""
        text = b""
        while not text.endswith(b"to quit): "):
            if not (more := self.process.stdout.read(4096)):
                self.output += text.decode()
                self.status = self.process.wait(PATIENCE)
                return None
            text += more
        self.output += text.decode()
        return re.split(r"Question \d+\. ", text.decode())[-1]

    def type(self, line):
        self.output += str(line)
        self.process.stdin.write(f"{line}\n".encode())

    def go_through(self, owner, on_question=None):
        while text := self.next_question():
            question, *choices = text.splitlines()[:-1]
            self.questions.append(question)
            assert len(self.questions) < 60, "the questions do not end"
            if "chips named" not in question and "very same" not in question:
                self.violations += self.sim.violations()
                self.vendor_commands.append(self.sim.counters()["vendor_commands"])
            if on_question:
                on_question(text)
            answer = owner.answer(question)
            if isinstance(answer, str):
                answer = next(line for line in choices if answer in line).split(")")[0].strip()
            self.type(answer)
        return self.status
