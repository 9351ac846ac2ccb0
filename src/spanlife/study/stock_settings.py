"""The key `stock:` of config.yaml gives many bridges as a table."""

from typing import Any, ClassVar

from pydantic import Field

from spanlife.core.settings import Names
from spanlife.files.settings import TableOptions


class StockOptions(TableOptions):
    """A stock of bridges, as a table with one row for each detail."""

    keeps_long_rows: ClassVar[bool] = True

    files: Names = Field(
        min_length=1, description="A path, a pattern or a list of them; the rows are pooled."
    )
    defaults: dict[str, Any] = Field(
        {}, description="Keys of a bridge or a detail, for every row that leaves their cell empty."
    )
    columns: dict[str, str] = Field(
        {}, description="The column of each key whose header is another word, as in `{spans: Stützweiten}`."
    )
    ignore_columns: Names = Field([], description="Columns that are not meant to be read, such as the owner.")
