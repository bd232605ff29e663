"""Tools that build, convert, inspect and measure the book. They are not part of mechlib."""
