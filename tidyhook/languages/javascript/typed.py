"""The rules for TypeScript and TSX: JavaScript's doubts, with further early errors."""

from copy import copy

from tidyhook.languages.javascript import rules
from tidyhook.languages.javascript.early import elements, sweep, typed

TYPESCRIPT, TSX = copy(rules.RULES), copy(rules.RULES)
TYPESCRIPT.sweep = sweep(typed.CHECKS)
TSX.sweep = sweep(typed.CHECKS, elements.CHECKS)
# tsc takes U+200B for white space.
TYPESCRIPT.doubts = TSX.doubts = [d for d in rules.RULES.doubts if d.__name__ != "invisible_space"]
