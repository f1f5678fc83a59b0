"""Warnings that need the whole list, once it has been read. They change no value."""
