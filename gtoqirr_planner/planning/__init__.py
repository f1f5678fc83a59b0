"""From a parts list to lot sizes and advice, one work centre at a time.

``shop`` splits the list, ``lots`` sizes each work centre's parts, and ``lot_table`` lists them.
``advice`` says which lot sizes to change, by their ``worth``. ``load`` says how full a work centre
is. ``table_rows`` recognises a table that a caller has sorted or edited.
"""
