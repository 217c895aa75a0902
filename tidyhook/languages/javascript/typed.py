"""The rules for TypeScript and TSX: JavaScript's doubts, with further early errors."""

from tidyhook.languages.javascript.early import elements, sweep, typed
from tidyhook.languages.javascript.rules import COMMON_DOUBTS
from tidyhook.text.trees.rules import Rules

TYPESCRIPT = Rules(sweep(typed.CHECKS), COMMON_DOUBTS)
TSX = Rules(sweep(typed.CHECKS, elements.CHECKS), COMMON_DOUBTS)
