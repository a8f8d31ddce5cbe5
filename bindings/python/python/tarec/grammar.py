"""A grammar, and the questions that it answers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property, lru_cache
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from tarec import _native, _nltk
from tarec.errors import Diagnostic, WeightError
from tarec.options import LoadOptions, ParseOptions, Request, Settings, require_positive
from tarec.outcome import Batch, Outcome
from tarec.prefix import Prefix
from tarec.table import Table
from tarec.tree import Tree

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A string, which is split as on the command line, or the tokens.
Input: TypeAlias = str | Iterable[str]
_Files: TypeAlias = tuple[tuple[str, str], ...]


class Grammar:
    """A compiled grammar, from `load`, `from_text` or `from_nltk`.

    It never changes, so threads can share it. A pickle carries the text of all its files.
    """

    def __init__(self, native: _native.Grammar, settings: Settings) -> None:
        self._native, self._settings = native, settings

    @classmethod
    def load(cls, path: str | PathLike[str], **options: Unpack[LoadOptions]) -> Grammar:
        """Reads a file in any notation that the command reads."""
        settings = Settings(**options)
        return cls(_native.Grammar.load(path, settings), settings)

    @classmethod
    def from_text(cls, text: str, **options: Unpack[LoadOptions]) -> Grammar:
        """Without `notation`, that is told from the text, and trees are a TAG."""
        settings = Settings(**options)
        return cls(_native.Grammar.of_files([("<text>", text)], settings), settings)

    @classmethod
    def from_nltk(cls, grammar: Any, **options: Unpack[LoadOptions]) -> Grammar:  # noqa: ANN401
        """The same as an `nltk.CFG` or `nltk.PCFG`."""
        text, options["notation"] = _nltk.grammar_text(grammar)
        return cls.from_text(text, **options)

    @property
    def warnings(self) -> list[Diagnostic]:
        """What is legal in the grammar but looks like a mistake."""
        return [Diagnostic(*fields) for fields in self._native.warnings()]

    def tokenize(self, text: str) -> list[str]:
        """Into characters if every terminal is one, and at white space otherwise."""
        return self._native.tokenize(text)

    def parse(self, input: Input, **flags: Unpack[ParseOptions]) -> Outcome:
        """Answers what these flags of `tarec parse` ask."""
        request, checked = Request(**flags), _checked(input)
        outcome = Outcome(self, checked, request, self._native.ask(checked, request))
        if outcome.limit:
            raise outcome.limit
        return outcome

    def parse_all(
        self, inputs: Iterable[Input], *, jobs: int | None = None, **flags: Unpack[ParseOptions]
    ) -> Batch:
        """Parses on all cores, or on `jobs` of them. A limit stops only its own input."""
        if isinstance(inputs, str):
            raise TypeError("parse_all takes a list of inputs; parse takes one")
        require_positive("jobs", jobs)
        request, checked = Request(**flags), [_checked(input) for input in inputs]
        answers = zip(checked, self._native.ask_all(checked, request, jobs), strict=True)
        return Batch(Outcome(self, input, request, answer) for input, answer in answers)

    def accepts(self, input: Input) -> bool:
        return self.parse(input).accepted

    def count(self, input: Input) -> int | float:
        """The number of derivations: exact, or `math.inf`."""
        return self.parse(input, count=True).count or 0

    def best_trees(self, input: Input, most: int = 1, *, unbinarize: bool = False) -> list[Tree]:
        """The trees of up to `most` derivations, the one of the highest weight first."""
        outcome = self.parse(input, best=True, trees=most, unbinarize=unbinarize)
        if outcome.log_weight == math.inf:
            raise WeightError("no tree is the best: a cycle has a weight above 1")
        return outcome.trees

    def explain(self, input: Input) -> Outcome:
        """Where a rejected input fails, and what could have come there."""
        return self.parse(input, explain=True)

    def trace(self, input: Input) -> Table:
        """A run of the automaton, or the one that gets furthest. A notebook steps through it."""
        return self.parse(input, explain=True, trace=True).trace

    def log_total(self, input: Input) -> float:
        """The natural logarithm of the sum of the weights of all derivations; -inf if rejected."""
        log_total = self.parse(input, total=True).log_total
        assert log_total is not None
        return log_total

    def surprisal(self, input: Input) -> Table:
        """Surprisal and entropy in bits, for each token and the end. A notebook charts them."""
        return self.parse(input, surprisal=True, entropy=True).surprisal

    def prefix(self) -> Prefix:
        """The empty prefix, to feed tokens to."""
        return Prefix(self._native.prefix())

    @cached_property
    def _files(self) -> _Files:
        return tuple(self._native.files())

    @cached_property
    def _native(self) -> _native.Grammar:
        """After unpickling, the grammar is compiled when it is first used."""
        return _compiled(self._files, self._settings)

    def __getstate__(self) -> dict[str, Any]:
        return {"_files": self._files, "_settings": self._settings}

    def __repr__(self) -> str:
        return f"<Grammar {self._files[0][0]}>"


@lru_cache(maxsize=4)
def _compiled(files: _Files, settings: Settings) -> _native.Grammar:
    """A cluster's worker unpickles the grammar for each task, but compiles it only once."""
    return _native.Grammar.of_files(files, settings)


def _checked(input: Input) -> str | list[str]:
    if isinstance(input, str):
        return input
    tokens = list(input)
    if not all(isinstance(token, str) for token in tokens):
        raise TypeError("an input is a string, or a list of strings")
    return tokens
