"""Feeding tokens one at a time."""

from tarec import _native


class Prefix:
    """The beginning of a sentence, from `Grammar.prefix`. It is for one thread at a time."""

    def __init__(self, native: _native.Prefix) -> None:
        self._native = native

    @property
    def tokens(self) -> list[str]:
        return self._native.tokens

    def push(self, token: str) -> bool:
        """Adds `token` if some sentence goes on with it, and tells whether one does."""
        return self._native.push(token)

    def pop(self) -> str:
        """Takes the last token back."""
        token = self._native.pop()
        if token is None:
            raise IndexError("pop from an empty prefix")
        return token

    def expected(self) -> list[str]:
        """The tokens that can come next, sorted."""
        return self._native.expected()

    def probabilities(self) -> dict[str | None, float]:
        """The chance of each token to come next, and of the end as None; the likeliest first."""
        return dict(self._native.probabilities())

    def log_total(self) -> float:
        """The natural logarithm of the total weight of the sentences that begin so."""
        return self._native.log_total()

    def entropy(self) -> float:
        """In bits, over the derivations of those sentences."""
        return self._native.entropy()

    def is_sentence(self) -> bool:
        return self._native.is_sentence()

    def __repr__(self) -> str:
        return f"<Prefix {self.tokens}>"
