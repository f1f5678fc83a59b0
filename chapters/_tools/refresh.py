"""A released command, which is now: python -m booktools.refresh"""

import runpy

runpy.run_module("booktools.refresh", run_name="__main__")
