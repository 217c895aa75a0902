"""Errors that no grammar sees, and that `php -l` reports in every PHP 8.

Each module adds its rules to `RULES`.
"""

from tidyhook.languages.php.flaws import classes, functions, names, statements, values
from tidyhook.languages.php.flaws.nodes import RULES

__all__ = ["RULES", "classes", "functions", "names", "statements", "values"]
