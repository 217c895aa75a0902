"""Builds the shell, XML and Markdown corpora.

Usage: python benchmarks/corpora/scripts_and_markup.py ROOT [LANGUAGE...]
NODE_PATH must lead to gray-matter, as benchmarks/references/front_matter.js describes.
"""

import sys
from functools import partial

from data import is_laid_out, whole
from selection import REFERENCES, Corpus, build_chosen, rejected_by

SHELL = Corpus(
    "shell",
    (".sh", ".bash"),
    train=whole("deb-src", "git coreutils systemd dracut lvm2 etcd nbdkit"),
    test=whole("deb-src", "containerd docker.io ostree flatpak libpod zfs-linux libguestfs"),
    rejected=partial(rejected_by, [sys.executable, REFERENCES / "commands.py", "shell"]),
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
    rejected=partial(rejected_by, [sys.executable, REFERENCES / "libraries.py", "xml"]),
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
    rejected=partial(rejected_by, ["node", REFERENCES / "front_matter.js"]),
    wanted=lambda _path, text: text.startswith("---"),
    max_files=900,
    max_bytes=4_000_000,
)

if __name__ == "__main__":
    build_chosen(SHELL, XML, MARKDOWN)
