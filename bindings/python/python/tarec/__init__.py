"""An exact parser for mildly context-sensitive grammars: LCFRS, TAG, TIG and multi-component TAG.

>>> copy = Grammar.from_text("S(XY) -> A(X,Y); A(aX,aY) -> A(X,Y); A(b,b) -> ε")
>>> copy.accepts("abab"), copy.accepts("abba")
(True, False)
"""

from tarec._native import VERSION
from tarec.errors import Diagnostic, GrammarError, LimitError, TarecError, WeightError
from tarec.grammar import Grammar
from tarec.outcome import Batch, Outcome
from tarec.prefix import Prefix
from tarec.table import Table
from tarec.tree import Token, Tree

__version__ = VERSION
__all__ = [
    "Batch",
    "Diagnostic",
    "Grammar",
    "GrammarError",
    "LimitError",
    "Outcome",
    "Prefix",
    "Table",
    "TarecError",
    "Token",
    "Tree",
    "WeightError",
]
