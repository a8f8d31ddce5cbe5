"""The tests run against the installed wheel, and compare it with the command that it brings."""

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import pytest
import tarec

ROOT = Path(__file__).parents[3]
TAREC = Path(sys.executable).with_name("tarec")
Command: TypeAlias = Callable[..., subprocess.CompletedProcess[str]]


@pytest.fixture(autouse=True)
def in_the_folder_of_examples(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT / "grammars")


@pytest.fixture
def command() -> Command:
    return lambda *words: subprocess.run([TAREC, *words], capture_output=True, encoding="utf-8")


@pytest.fixture
def english() -> tarec.Grammar:
    return tarec.Grammar.load("english.tag")


@pytest.fixture
def catalan() -> tarec.Grammar:
    return tarec.Grammar.load("catalan.srcg")
