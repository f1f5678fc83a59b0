"""From a file's first rows to the field and the unit of each column.

``header_row`` finds the header, and ``units_row`` any units beside it. ``titles`` checks the rows
above it, and ``unused_columns`` the other columns. ``fixes`` words the ways to correct a header.
"""
