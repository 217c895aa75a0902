"""Rust that the stable compiler would not take as it stands."""

import re

from tidyhook.languages.base import Language
from tidyhook.text.verdict.fault import Dialect, Fault

_UNCOVERED = (
    "async_trait_bounds|builtin_syntax|const_block_items|ergonomic_clones|explicit_tail_calls"
    "|final_associated_functions|fn_delegation|gen_blocks|generic_const_items|guard_patterns"
    "|impl_restriction|min_generic_const_args|mut_ref|negative_bounds|pin_ergonomics"
    "|postfix_match|return_type_notation|try_blocks_heterogeneous|unsafe_binders|unsafe_fields"
    "|where_clause_attrs|yeet_expr"
)
"""The unstable features whose syntax the grammar lacks."""
_HIDING_MARK = re.compile(r"(?m)^([ \t]*+)#(?=\s)")


def dialect(rust: Language, text: str, _: Fault) -> Dialect | None:
    return _book_listing(rust, text) or _unstable_syntax(text)


def _unstable_syntax(text: str) -> Dialect | None:
    feature = re.search(rf"(?m)^#!\[feature\([\w\s,]{{0,2000}}?\b({_UNCOVERED})\b", text)
    return feature and Dialect(f"it enables the unstable syntax of {feature[1]}", is_certain=True)


def _book_listing(rust: Language, text: str) -> Dialect | None:
    """mdBook hides `# let a = 1;` from the reader. `# add one` is only a comment's wrong mark.

    A listing may be the body of a function that mdBook supplies.
    """
    shown, count = _HIDING_MARK.subn(r"\1 ", text)
    if count and not all(map(rust.fault, (shown, f"fn main() {{\n{shown}\n}}"))):
        is_code = re.search(r"(?m)^[ \t]*+# .*[;{}]\s*$", text)
        return is_code and Dialect("it is a listing for mdBook, with hidden lines")
    return None
