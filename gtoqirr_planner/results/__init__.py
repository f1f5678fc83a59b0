"""From the table of lot sizes to advice, and to what the user sees.

Deciding: ``advice`` says which lot sizes to change, ``worth`` what such a list is worth, and
``load`` how full a work centre is.

Wording: ``summary`` sums the table up, with ``advice_messages`` and ``load_messages``.

Writing: ``terminal`` shows the ``short_list``. ``writing`` saves the whole table, as CSV or through
``workbook`` and its ``glossary``.
"""
