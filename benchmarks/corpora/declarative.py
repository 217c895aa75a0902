"""Builds the CSS and HCL corpora. Needs tinycss2 and `terraform` to judge the files.

HCL comes from repositories. CLONES has a clone of each, as OWNER+NAME/repo.
Usage: python benchmarks/corpora/declarative.py ROOT CLONES [LANGUAGE...]
"""

import io
import subprocess
import sys
import tarfile
from functools import partial
from pathlib import Path

from compiled import packages
from selection import REFERENCES, Corpus, Project, build, rejected_by

REPOSITORIES = """
    Azure/terraform aztfmod/terraform-azurerm-caf cloudposse/terraform-aws-components
    GoogleCloudPlatform/cloud-foundation-fabric aws-ia/terraform-aws-eks-blueprints poseidon/typhoon
    github-aws-runners/terraform-aws-github-runner oracle-terraform-modules/terraform-oci-oke
    terraform-aws-modules/terraform-aws-vpc
    terraform-google-modules/terraform-google-kubernetes-engine
""".split()

CSS = Corpus(
    "css",
    (".css",),
    train=[],
    test=[
        # Plain, and much of it for old browsers
        *packages("deb:{}", "wordpress mediawiki roundcube-core dokuwiki redmine phpmyadmin cacti"),
        *packages("npm:{}", "bootstrap jquery-ui yui dijit dojox ckeditor4 tinymce purecss"),
        *packages("npm:{}", "codemirror@5 highlight.js monaco-editor semantic-ui-css animate.css"),
        *packages("wheel:{}", "django sphinx"),
        # For PostCSS, Tailwind and CSS modules
        *packages("npm:{}", "tailwindcss daisyui open-props tachyons vitepress flowbite"),
        *packages("npm:{}", "fumadocs-ui"),
        Project("docusaurus", "npm:@docusaurus/theme-classic"),
        Project("mantine", "npm:@mantine/core"),
        Project("radix", "npm:@radix-ui/themes"),
        Project("ring-ui", "npm:@jetbrains/ring-ui"),
        Project("compound", "npm:@vector-im/compound-web"),
        Project("skeleton", "npm:@skeletonlabs/skeleton"),
        Project("ckeditor5", "npm:@ckeditor/ckeditor5-theme-lark@41"),
    ],
    rejected=partial(rejected_by, [sys.executable, str(REFERENCES / "css.py")]),
    wanted=lambda path, text: True,
    max_files=400,
    max_bytes=1_000_000,
)
HCL = Corpus(
    "hcl",
    (".tf", ".tfvars", ".hcl"),
    train=[],
    test=[Project(name.replace("/", "+"), f"git:{name}") for name in REPOSITORIES],
    rejected=partial(rejected_by, [sys.executable, str(REFERENCES / "commands.py"), "hcl"]),
    wanted=lambda path, text: True,
    max_files=400,
    max_bytes=1_000_000,
)


def store_clone(clone: Path, folder: Path) -> None:
    """Put a clone's HCL files where a package's download would be. It may lack its other files."""
    git = ["git", "-C", str(clone)]
    names = subprocess.check_output([*git, "ls-tree", "-rz", "--name-only", "HEAD"], text=True)
    folder.mkdir(parents=True, exist_ok=True)
    with tarfile.open(folder / "HEAD.tgz", "w:gz") as archive:
        for name in names.split("\0"):
            if name.endswith(HCL.suffixes):
                data = subprocess.run([*git, "show", f"HEAD:{name}"], capture_output=True).stdout
                member = tarfile.TarInfo(name)
                member.size = len(data)
                archive.addfile(member, io.BytesIO(data))


if __name__ == "__main__":
    root, clones, languages = Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:] or ["css", "hcl"]
    if "css" in languages:
        build(CSS, root)
    if "hcl" in languages:
        for project in HCL.test:
            store_clone(clones / project.name / "repo", root / ".archives" / "git" / project.name)
        build(HCL, root)
