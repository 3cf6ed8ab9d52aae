"""Run by each kernel before a notebook's first cell. It only saves time, and leaves no names."""

import atexit
import gc

from matplotlib import pyplot

# Otherwise Python takes most of a second to collect every library's objects as it exits.
atexit.register(gc.freeze)

# This hook draws each figure for a window, and the inline backend then draws it again.
pyplot.switch_backend("module://matplotlib_inline.backend_inline")
pyplot.uninstall_repl_displayhook()

del atexit, gc, pyplot
