"""Rust."""

from tidyhook.languages.base import Language


class Rust(Language):
    """Its grammar and the modules beside this one say all."""
