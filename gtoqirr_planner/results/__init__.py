"""Showing and saving the table of lot sizes.

``advice`` says which lots to change, and picks the short list. ``terminal`` shows that, and
``summary`` sums it up, with ``load``. ``writing`` saves the whole table, as CSV or through
``workbook`` and its ``glossary``.
"""
