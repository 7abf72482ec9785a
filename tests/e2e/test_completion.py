"""Bash completion, asked as an interactive bash asks it."""

import re

import pytest

from harness import BUILD, ILI_CLI, ROOT, run

SCRIPT = r"""
source /usr/share/bash-completion/bash_completion
source "$1"
cd "$2"
shift 2
compopt() { :; } # refuses to run outside a real completion
for COMP_LINE; do
    COMP_POINT=${#COMP_LINE}
    read -ra COMP_WORDS <<<"${COMP_LINE//=/ = }"
    [[ $COMP_LINE != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    COMPREPLY=()
    _ili_cli
    echo "${COMPREPLY[*]}"
done
"""


@pytest.fixture
def complete(tmp_path):
    (tmp_path / "photo.png").touch()

    def offers(*lines):
        result = run("bash", "-c", SCRIPT, "bash", BUILD / "cli/completion/ili-cli", tmp_path,
                     *(f"{ILI_CLI} {line}" for line in lines))
        assert result.stderr == ""
        return [set(line.split()) for line in result.stdout.splitlines()]

    return offers


@pytest.fixture
def cli(tmp_path):
    return lambda *words, **options: run(ILI_CLI, "--socket", tmp_path / "none", *words, **options)


def test_every_command_offers_the_options_in_its_help(complete, cli):
    commands = sorted(complete("")[0] - {"help"})
    tables = (path.read_text() for path in (ROOT / "cli").glob("*/*.c"))
    rows = " ".join(text.partition("_commands[] = {")[2] for text in tables)
    names = re.findall(r'{\s*(?:\.name = )?"([a-z-]+)",', rows)
    assert set(commands) == set(names) > {"fill", "term", "rotate"}
    for command, offered in zip(commands, complete(*(f"{name} --" for name in commands))):
        text = cli(command, "--help").stdout
        own = re.findall(rf"^Usage.*|^  --\S+|ili-cli {command} [^|'\"$\n]*", text, re.M)
        assert offered == {"--help", *re.findall(r"--[a-z][a-z-]*", " ".join(own))}, command


def test_choices_are_those_that_the_command_takes(complete, cli):
    lines = ["stream --format", "stream --fit", "mirror --fit", "image a --fit", "view --colors",
             "text a --align", "power"]
    for line, offered in zip(lines, complete(*(line + " " for line in lines))):
        taken = re.search(r"one of (.*), not", cli(*line.split(), "?", status=2).stderr)[1]
        assert offered == set(taken.split(", ")) - {"unscaled", "centre"}, line


def test_each_place_gets_its_kind_of_word(complete):
    expected = {
        "sc": "screen screenshot scroll",
        "layer mo": "move",
        "notify hi --icon w": "warning",
        "help mi": "mirror",
        "--so": "--socket",
        "--socket ph": "photo.png",
        "--socket=ph": "photo.png",
        "--socket fill rot": "rotate",
        "--socket=x rotate ": "0 90 180 270",
        "fill --rect 0,0,9,9 lightsl": "lightslategray lightslategrey",
        "fill red ": "--rect --help",
        "fill --rect ": "",
        "circle --fill 5,5 -3 ye": "yellow yellowgreen",
        "text a --color=na": "navajowhite navy",
        "text a --font 1": "12x24 16",
        "text a --font ./p": "./photo.png",
        "text -- --c": "",
        "image --dither ": "photo.png",
        "stream --fit=c": "contain cover",
        "screenshot p": "photo.png",
        "term --font=16 -- sha256s": "sha256sum",
        "term --color red sha256sum --ch": "--check",
        "nonsense ": "",
    }
    assert dict(zip(expected, complete(*expected))) == \
        {line: set(words.split()) for line, words in expected.items()}


def test_setup_offers_the_boards_and_files(complete):
    assert complete("setup mini", "setup --yes pir", "setup --from ph") == [
        {"mini-pitft-1.14", "mini-pitft-1.3"}, {"pirate-audio"}, {"photo.png"}]
