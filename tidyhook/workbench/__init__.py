"""`tidyhook grammar`: commands that put a grammar to work on token strings."""

from tidyhook.workbench import options


def main(argv: list[str]) -> int:
    """Run a command, and return its exit status."""
    given = options.parse(argv)
    if isinstance(given, str):
        print(given, end="")
        return 0
    from tidyhook.workbench import commands  # it loads numpy, which `--help` need not wait for

    return commands.run(given)
