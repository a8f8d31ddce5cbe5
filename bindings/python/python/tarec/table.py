"""Rows that show themselves in a notebook, and go into pandas."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

_SHOWN_ROWS = 200


class Table(list[dict[str, Any]]):
    """A list of rows, each a dict. `total_rows` is more than its length if it is cut short."""

    def __init__(
        self,
        rows: Iterable[dict[str, Any]] = (),
        *,
        _total_rows: int | None = None,
        _drawing: Callable[[], str] | None = None,
    ) -> None:
        super().__init__(rows)
        self.total_rows = len(self) if _total_rows is None else _total_rows
        self._drawing = _drawing

    def to_pandas(self) -> pandas.DataFrame:
        import pandas

        return pandas.DataFrame(self, columns=self._columns())

    def _columns(self) -> list[str]:
        return list(dict.fromkeys(column for row in self for column in row))

    def _repr_html_(self) -> str:
        if self._drawing and self:
            return self._drawing()
        columns, shown = self._columns(), self[:_SHOWN_ROWS]
        lines = [_line("th", columns)]
        lines += [_line("td", (row.get(column) for column in columns)) for row in shown]
        is_cut = len(shown) < self.total_rows
        note = f"<p>{len(shown)} of {self.total_rows} rows</p>" if is_cut else ""
        return f"<table>{''.join(lines)}</table>{note}"


def _line(tag: str, values: Iterable[object]) -> str:
    cells = (f"<{tag}>{'' if value is None else escape(str(value))}</{tag}>" for value in values)
    return f"<tr>{''.join(cells)}</tr>"
