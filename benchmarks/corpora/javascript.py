"""Builds the JavaScript, TypeScript and TSX corpora.

Usage: python benchmarks/corpora/javascript.py ROOT
NODE_PATH must lead to the reference parsers, as benchmarks/references/javascript.js describes.
"""

import re
import sys
from functools import partial
from pathlib import Path

from selection import REFERENCES, Corpus, Project, build, is_generated, rejected_by

_BUILT = re.compile(r"/(?:dist|build|node_modules|vendor|locales?|i18n)/|\.(?:min|d)\.\w+$")


def within(folders: str, packages: str) -> list[Project]:
    """Packages that ship their sources in these folders."""
    return [
        Project(
            package.lstrip("@").partition("@")[0].replace("/", "-"),
            f"npm:{package}",
            f"^[^/]+/(?:{folders})",
        )
        for package in packages.split()
    ]


def is_source(path: str, text: str) -> bool:
    """Whether people wrote this text, and no compiler, bundler or minifier."""
    laid_out = 4 < text.count("\n") > len(text) / 100
    built = _BUILT.search(path) or is_generated(text) or "sourceMappingURL=" in text[-200:]
    return laid_out and not built


def corpus(
    language: str, suffixes: tuple[str, ...], train: list[Project], test: list[Project], size: int
) -> Corpus:
    rejected = partial(rejected_by, ["node", REFERENCES / "javascript.js", language])
    return Corpus(language, suffixes, train, test, rejected, is_source, 900, size)


JAVASCRIPT = corpus(
    "javascript",
    (".js", ".jsx", ".mjs", ".cjs"),
    train=[
        *within("lib/|test/", "webpack@5.113.0 fastify@5.12.8 mongoose@9.12.1 mocha@12.0.3"),
        *within("lib/", "express@5.3.0"),
        *within("src/", "svelte@5.60.1 three@0.187.0 jquery@4.0.0 semantic-ui-react@2.1.5"),
        *within("src/", "reactstrap@9.2.3 @wordpress/block-editor@14.0.0"),
        *within("src/", "@wordpress/block-library@9.0.0"),
    ],
    test=[
        *within("lib/", "eslint@10.16.0 undici@8.12.4 knex@3.3.0 npm@11.19.1"),
        *within("src/", "@plone/volto@19.3.0 @openedx/paragon@24.0.0"),
        *within("", "ol@10.11.0"),
        *within("src/", "pdfmake@0.2.10 preact@10.24.3"),
        *within("lib/", "pm2@5.4.2 svgo@3.3.2 stylelint@17.0.0"),
    ],
    size=1_500_000,
)
TYPESCRIPT = corpus(
    "typescript",
    (".ts", ".mts", ".cts"),
    train=[
        *within("src/", "rxjs@7.8.2 effect@4.1.5 @trpc/server@11.25.2 mobx@7.1.3 mongodb@7.8.0"),
        *within("src/", "maplibre-gl@6.20.0 @theia/core@1.75.0 matrix-js-sdk@43.0.0 zod@4.6.7"),
        *within("src/", "ra-core@5.15.4 tldraw@5.4.2 stream-chat-react-native-core@9.9.1"),
        *within("lib/", "ajv@8.20.0"),
    ],
    test=[
        *within("src/", "fabric@7.4.0 vega-lite@6.5.0 @tiptap/core@3.35.0 sanity@3.60.0"),
        *within("src/", "@patternfly/react-core@5.4.0 @tanstack/react-router@1.170.46"),
        *within("[^_]", "viem@2.58.8"),
        *within("src", "@antv/g2@5.2.7 ethers@6.13.4"),
    ],
    size=1_300_000,
)
TSX = corpus(
    "tsx",
    (".tsx",),
    train=[
        *within("src/", "matrix-react-sdk@3.114.0 ra-core@5.15.4 ra-ui-materialui@5.15.4"),
        *within("src/", "tldraw@5.4.2 react-native-paper@5.15.3 @blueprintjs/core@6.20.0"),
        *within("src/", "@wordpress/components@41.0.0"),
        *within("src/", "@theia/core@1.75.0"),
    ],
    test=[
        *within("src/", "sanity@3.60.0 @patternfly/react-core@5.4.0 @openedx/paragon@24.0.0"),
        *within("src/", "@tanstack/react-router@1.170.46"),
        *within("src/", "@plone/volto@19.3.0 @sanity/ui@2.8.9"),
    ],
    size=2_600_000,
)

if __name__ == "__main__":
    for each in (JAVASCRIPT, TYPESCRIPT, TSX):
        build(each, Path(sys.argv[1]))
