"""Showing and saving the table of lot sizes.

``writing`` writes it, as CSV or through ``workbook`` and its ``glossary``. ``terminal`` shows it,
and ``summary`` sums it up.
"""
