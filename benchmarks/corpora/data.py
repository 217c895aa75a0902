"""Builds the JSON, TOML and YAML corpora.

Usage: python benchmarks/corpora/data.py ROOT [LANGUAGE...]
"""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path

import tomli
import yaml
from selection import Corpus, Project, build_chosen

RUST = "deb:rust-web-src"
TESTED_TOOLS = ("clippy", "rust-analyzer", "rustfmt")


def whole(client: str, names: str) -> list[Project]:
    return [
        Project(name.lstrip("@").replace("/", "-"), f"{client}:{name}") for name in names.split()
    ]


def rejected_by_library(loads: Callable[[str], object], paths: list[Path]) -> list[Path]:
    rejected = []
    for path in paths:
        try:
            loads(path.read_bytes().decode())
        except (ValueError, RecursionError, yaml.YAMLError):
            rejected.append(path)
    return rejected


def is_laid_out(_path: str, text: str) -> bool:
    """Whether a person could have edited this text, as nobody does a minified one."""
    return 2 < text.count("\n") > len(text) / 200


JSON = Corpus(
    "json",
    (".json", "/composer.lock", "/.babelrc", "/Pipfile.lock"),
    train=[
        *whole("npm", "npm @schematics/angular @node-red/nodes @nx/js @nx/react create-vite"),
        *whole("npm", "create-cloudflare @docusaurus/theme-translations mdn-data ajv"),
        *whole("deb-src", "symfony hugo prometheus"),
        *whole("sdist", "poetry"),
        Project("rust", RUST),
    ],
    test=[
        *whole("npm", "generator-jhipster @nestjs/schematics homebridge-config-ui-x react-native"),
        *whole("deb-src", "composer syncthing gh etcd"),
        *whole("sdist", "pdm"),
        *whole("wheel", "jupyterlab check-jsonschema"),
    ],
    rejected=partial(rejected_by_library, json.loads),
    wanted=is_laid_out,
    max_files=150,
    max_bytes=600_000,
)
TOML = Corpus(
    "toml",
    (".toml", "/Cargo.toml.orig", "/Cargo.lock", "/poetry.lock", "/pdm.lock", "/Pipfile"),
    train=[
        Project("rust", RUST, r"^(?!.*/(?:tools|vendor)/)"),
        Project("rust-tools", RUST, f"/tools/(?!{'|'.join(TESTED_TOOLS)})"),
        *whole("deb-src", "cargo hugo"),
        *whole("sdist", "poetry poetry-core tomlkit black towncrier scikit-build-core"),
    ],
    test=[
        *(Project(name, RUST, f"/tools/{name}/") for name in TESTED_TOOLS),
        Project("crates", RUST, "/library/vendor/"),
        *whole("deb-src", "containerd"),
        *whole("sdist", "pdm flit hatch validate-pyproject pyproject-metadata check-jsonschema"),
    ],
    rejected=partial(rejected_by_library, tomli.loads),
    wanted=is_laid_out,
    max_files=400,
    max_bytes=600_000,
)
YAML = Corpus(
    "yaml",
    (".yml", ".yaml"),
    train=[
        Project("ansible", "sdist:ansible-core"),
        Project("rust", RUST),
        *whole("deb-src", "symfony hugo prometheus"),
        *whole("sdist", "poetry molecule ansible-lint mkdocs-material"),
    ],
    test=[*whole("deb-src", "composer syncthing gh etcd containerd"), *whole("sdist", "hatch pdm")],
    rejected=partial(rejected_by_library, lambda text: [*yaml.compose_all(text, yaml.CSafeLoader)]),
    wanted=lambda path, text: is_laid_out(path, text) and "Fixtures" not in path,
    max_files=400,
    max_bytes=600_000,
)

if __name__ == "__main__":
    build_chosen(JSON, TOML, YAML)
