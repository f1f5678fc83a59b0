"""From a file to rows of text.

``opening`` chooses between ``text_files`` and ``workbooks``. A workbook is read through
``worksheets``, ``number_formats`` and ``displayed_numbers``, into ``cell_types``.
"""
