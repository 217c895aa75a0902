"""The rules for TypeScript and TSX: JavaScript's doubts, with further early errors."""

from copy import copy

from tidyhook.languages.javascript import rules
from tidyhook.languages.javascript.early import elements, sweep, typed

TYPESCRIPT, TSX = copy(rules.RULES), copy(rules.RULES)
TYPESCRIPT.sweep = sweep(typed.CHECKS)
TSX.sweep = sweep(typed.CHECKS, elements.CHECKS)
