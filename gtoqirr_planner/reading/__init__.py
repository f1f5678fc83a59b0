"""Reading a planner's file.

``read_parts`` takes a file through these steps:

1. ``files`` turns it into rows of text, through ``text_files``, or through ``workbooks``,
   ``sheets``, ``formats`` and ``shown``.
2. ``header_row`` finds the header; ``headers`` and ``synonyms`` say which field each cell names,
   and ``header_words`` and ``units`` in what unit, from one ``vocabulary``. If it cannot be
   read, ``mends`` says how to fix it.
3. ``columns`` gathers the cells under each field, with the units of any ``units_row``, and the
   first values of the ``unused`` columns. ``titles`` checks the rows above the header.
4. ``totals`` leaves out the rows that are not parts, and ``work_centres`` those that are bought in.
5. ``inputs`` makes the model's inputs of the rest, with ``cells``, ``currencies`` and ``options``.
   ``work_centres`` and ``machines`` read where each part is made.
6. ``doubts`` warns of units that were assumed, or that give an unlikely result; ``mends`` says
   how to resolve each warning. ``capacity`` warns of machines or hours that may have been missed.
"""

from gtoqirr_planner.reading.parts_list import PartsList, read_parts

__all__ = ["PartsList", "read_parts"]
