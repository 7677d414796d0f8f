"""The man page and the completions, each read by the program that it is for."""

import re
import shutil
import subprocess

import pytest


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")


def run(sennit, kind, *command):
    sennit.write(kind, sennit("--generate", kind).stdout)
    result = subprocess.run(command, cwd=sennit.folder, capture_output=True, text=True, timeout=900)
    assert result.stderr == ""
    return result.stdout


@needs("groff")
def test_the_man_page_has_every_command_and_no_warning(sennit):
    page = run(sennit, "man", "groff", "-k", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=200n", "man")
    for name in re.findall(r"^  (\S+(?: \S+)?)  ", sennit("--help").out, re.MULTILINE):
        assert f"\nSENNIT {name.upper()}\n" in page
    assert "-A, --after-context N" in page
    assert "sennit find -rniw --include '*.md' straße docs" in page


COMPLETIONS = [
    ("fi", ["find"]),
    ("find -i --ta", ["--tally"]),
    ("find --algorithm aho", ["aho-corasick"]),
    ("find --color=al", ["always"]),
    ("replace --in-", ["--in-place"]),
]


@pytest.mark.parametrize(("typed", "expected"), COMPLETIONS)
def test_bash(sennit, typed, expected):
    words = f"COMP_WORDS=(sennit {typed.replace('=', ' = ')}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))"
    script = f". ./bash; {words}; _sennit; echo ${{COMPREPLY[@]}}"
    assert run(sennit, "bash", "bash", "-c", script).split() == expected


@needs("fish")
@pytest.mark.parametrize(("typed", "expected"), COMPLETIONS)
def test_fish(sennit, typed, expected):
    script = f"function sennit; end; source fish; complete -C 'sennit {typed}'"
    offers = run(sennit, "fish", "fish", "--no-config", "-c", script).splitlines()
    assert [offer.split("\t")[0].split("=")[-1] for offer in offers] == expected


@needs("zsh")
def test_zsh(sennit):
    stubs = "compdef() { }; _arguments() { print -rl -- $@ }; _describe() { print -rl -- $menu }; . ./zsh"
    script = f"{stubs}; words=(sennit f); CURRENT=2; _sennit; words=(sennit find -); CURRENT=3; _sennit"
    output = run(sennit, "zsh", "zsh", "-fc", script)
    assert "\nfind:Print the lines" in output
    assert "\n*--file=[Take patterns from FILE, one to a line]:FILE:_files\n" in output


def test_an_unknown_kind(sennit):
    assert "man bash zsh fish" in sennit("--generate", "csh", code=2).err
