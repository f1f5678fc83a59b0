"""From a plan to what the user sees.

``summary`` sums it up, with ``advice_messages`` and ``load_messages``. ``terminal`` shows the
``short_list``. ``writing`` saves the whole table, as CSV or through ``workbook`` and its
``glossary``.
"""
