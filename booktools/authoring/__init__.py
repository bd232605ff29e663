"""Tools for authors: run, build, photograph and inspect one page."""
