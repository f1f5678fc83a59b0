"""Showing and saving the table of lot sizes.

``advice`` says which lots to change, and ``worth`` what such a list is worth. ``terminal`` shows
the ``short_list``, and ``summary`` sums the table up, with ``load``. ``writing`` saves it whole, as
CSV or through ``workbook`` and its ``glossary``.
"""
