"""Builds the shell, XML and Markdown corpora.

Usage: python benchmarks/corpora/scripts_and_markup.py ROOT [LANGUAGE...]
NODE_PATH must lead to gray-matter, as benchmarks/references/front_matter.js describes.
"""

import subprocess
import sys
from functools import partial
from pathlib import Path

from data import is_laid_out, whole
from selection import Corpus, build

REFERENCES = Path(__file__).parents[1] / "references"


def rejected(command: list[str | Path], paths: list[Path]) -> list[Path]:
    listing = "\n".join(map(str, paths))
    output = subprocess.check_output(command, input=listing, text=True, errors="replace")
    return [Path(line.partition("\t")[0]) for line in output.split("\n") if line]


SHELL = Corpus(
    "shell",
    (".sh", ".bash"),
    train=whole("deb-src", "git coreutils systemd dracut lvm2 etcd nbdkit"),
    test=whole("deb-src", "containerd docker.io ostree flatpak libpod zfs-linux libguestfs"),
    rejected=partial(rejected, [sys.executable, REFERENCES / "commands.py", "shell"]),
    wanted=is_laid_out,
    max_files=500,
    max_bytes=2_000_000,
)
XML = Corpus(
    "xml",
    (".xml", ".svg", ".xsl", ".xsd", ".xlf", ".plist", ".csproj", ".props", ".pom"),
    train=whole("deb-src", "maven ant symfony systemd docbook-xsl glib2.0"),
    test=[
        *whole("deb-src", "tomcat10 apache-log4j2 checkstyle flatpak ostree"),
        *whole("npm", "react-native"),
    ],
    rejected=partial(rejected, [sys.executable, REFERENCES / "libraries.py", "xml"]),
    wanted=is_laid_out,
    max_files=500,
    max_bytes=2_000_000,
)
MARKDOWN = Corpus(
    "markdown",
    (".md", ".markdown", ".mdx"),
    train=whole("deb-src", "hugo jekyll systemd prometheus twitter-bootstrap4"),
    test=[
        *whole("deb-src", "docker.io rclone bootstrap-html bootstrap-icons ostree"),
        *whole("npm", "npm"),
    ],
    rejected=partial(rejected, ["node", REFERENCES / "front_matter.js"]),
    wanted=lambda _path, text: text.startswith("---"),
    max_files=900,
    max_bytes=4_000_000,
)

if __name__ == "__main__":
    for corpus in (SHELL, XML, MARKDOWN):
        if corpus.language in sys.argv[2:] or not sys.argv[2:]:
            build(corpus, Path(sys.argv[1]))
