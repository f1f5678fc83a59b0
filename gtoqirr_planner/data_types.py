"""The types of the planner's arrays and tables. An array has one element for each part."""

from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gtoqirr import checks

Numbers: TypeAlias = checks.Numbers
Counts: TypeAlias = NDArray[np.int64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = checks.Mask
Texts: TypeAlias = NDArray[np.object_]

LotTable: TypeAlias = pd.DataFrame  # one row for each part; output.glossary has its columns
ShortList: TypeAlias = pd.DataFrame  # those rows and columns of a LotTable that a planner acts on
SavingsTable: TypeAlias = pd.DataFrame  # each part's saving in cash, capacity and holding cost

# In quotation marks, since only the type checker can subscript a Series.
NumberColumn: TypeAlias = "pd.Series[float]"
MaskColumn: TypeAlias = "pd.Series[bool]"
TextColumn: TypeAlias = "pd.Series[str]"
