"""Builds the PHP and Lua corpora. Needs the commands that benchmarks/references/commands.py names.

Usage: python benchmarks/corpora/php_and_lua.py ROOT [LANGUAGE...]
"""

import sys
from functools import partial

from data import is_laid_out, whole
from selection import REFERENCES, Corpus, build_chosen, rejected_by

PHP = Corpus(
    "php",
    (".php", ".phtml"),
    train=[
        *whole("deb", "wordpress dokuwiki phpmyadmin php-laravel-framework php-twig phpunit"),
        *whole("deb", "php-symfony-console php-doctrine-orm smarty4"),
    ],
    test=[
        *whole("deb", "mediawiki-classes roundcube-core composer icingaweb2 php-codesniffer"),
        *whole("deb", "zabbix-frontend-php php-monolog php-parser"),
    ],
    rejected=partial(rejected_by, [sys.executable, REFERENCES / "commands.py", "php"]),
    wanted=is_laid_out,
    max_files=300,
    max_bytes=2_000_000,
)
LUA = Corpus(
    "lua",
    (".lua", ".nse"),
    train=[
        *whole("deb", "nmap-common neovim-runtime awesome prosody lua-penlight lua-check luarocks"),
        *whole("deb", "minetest-data lua-busted vlc-plugin-base"),
    ],
    test=[
        *whole("deb", "prosody-modules rspamd awesome-extra knot-resolver lua-ljsyscall lua-http"),
        *whole("deb", "corsix-th lua-ldoc texlive-luatex"),
    ],
    rejected=partial(rejected_by, [sys.executable, REFERENCES / "commands.py", "lua"]),
    wanted=is_laid_out,
    max_files=700,
    max_bytes=6_000_000,
)

if __name__ == "__main__":
    build_chosen(PHP, LUA)
