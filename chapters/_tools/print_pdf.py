"""A released command, which is now: python -m booktools.print_pdf"""

import runpy

runpy.run_module("booktools.print_pdf", run_name="__main__")
