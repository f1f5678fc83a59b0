"""From the cells under the header to the model's inputs.

``columns`` collects the cells. ``totals`` leaves out the rows that are not parts, and
``work_centres`` those that are bought in. ``inputs`` converts the rest, with ``parsing``,
``options`` and ``column_warnings``. ``work_centres`` and ``machines`` read where each part is made.
"""
