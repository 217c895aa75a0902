"""The references that are Python libraries.

Usage: python benchmarks/references/libraries.py python|json|toml|yaml|markdown|xml < paths
"""

import json
import re
import sys
import warnings
from pathlib import Path
from xml.parsers import expat

import ruamel.yaml
import tomli
import yaml


def _read_yaml(data: bytes) -> None:
    """libyaml reads YAML 1.1. What only 1.2 allows, such as an empty key, is valid too."""
    try:
        list(yaml.compose_all(data, yaml.CSafeLoader))
    except yaml.YAMLError:
        list(ruamel.yaml.YAML(typ="safe", pure=True).compose_all(data))


def _read_front_matter(data: bytes) -> None:
    """As Jekyll does, whose parser is libyaml."""
    if block := re.match(rb"(?ms)---\s*\n(.*?)^(?:---|\.\.\.)\s*$", data):
        yaml.compose(block[1], yaml.CSafeLoader)


_READERS = {
    "python": lambda data: compile(data, "file", "exec", dont_inherit=True),
    "json": json.loads,
    "toml": lambda data: tomli.loads(data.decode("utf-8-sig")),
    "yaml": _read_yaml,
    "markdown": _read_front_matter,
    "xml": lambda data: expat.ParserCreate().Parse(data, True),
}
_REFUSALS = (
    *(SyntaxError, ValueError, LookupError, RecursionError),
    *(yaml.YAMLError, ruamel.yaml.YAMLError, expat.ExpatError),
)

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for path in sys.stdin.read().splitlines():
        try:
            _READERS[sys.argv[1]](Path(path).read_bytes())
        except _REFUSALS as error:
            print(path, " ".join(str(error).split()), sep="\t")
