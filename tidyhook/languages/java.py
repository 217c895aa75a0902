"""Java."""

from tidyhook.languages.base import Language


class Java(Language):
    may_be_wide = has_any_encoding = True
