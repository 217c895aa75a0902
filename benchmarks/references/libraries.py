"""The references that are Python libraries.

Usage: python benchmarks/references/libraries.py python|json|toml|yaml|xml < paths
"""

import json
import sys
import warnings
from pathlib import Path
from xml.parsers import expat

import tomli
import yaml

_READERS = {
    "python": lambda data: compile(data, "file", "exec", dont_inherit=True),
    "json": json.loads,
    "toml": lambda data: tomli.loads(data.decode("utf-8-sig")),
    "yaml": lambda data: [*yaml.compose_all(data, yaml.CSafeLoader)],
    "xml": lambda data: expat.ParserCreate().Parse(data, True),
}
_REFUSALS = SyntaxError, ValueError, LookupError, RecursionError, yaml.YAMLError, expat.ExpatError

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for path in sys.stdin.read().splitlines():
        try:
            _READERS[sys.argv[1]](Path(path).read_bytes())
        except _REFUSALS as error:
            print(path, " ".join(str(error).split()), sep="\t")
