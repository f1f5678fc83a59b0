"""From a file to rows of text.

``files`` chooses between ``text_files`` and ``workbooks``. A workbook is read through ``sheets``,
``formats`` and ``shown``, into ``cell_types``.
"""
