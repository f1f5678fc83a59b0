"""From a parts list to lot sizes and advice, one work centre at a time.

``work_centres`` splits the list, ``lot_sizes`` sizes each work centre's parts, and ``lot_table``
lists them. ``advice`` says which lot sizes to change, by their ``net_saving``. ``load`` says how
full a work centre is. ``returned_tables`` recognises a table that a caller has sorted or edited.
"""
