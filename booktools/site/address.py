"""The repository's public address, from which the Binder and Colab links are made."""

import os
import re
import subprocess
from pathlib import Path
from urllib.parse import quote

_GITHUB = re.compile(r"(?:^|[/@])github\.com[:/]([\w.-]+/[\w.-]+?)(?:\.git)?/?$")


def stated_address(setting: str) -> str:
    """`repository.url`, checked and tidied. It may be empty."""
    if setting and not re.fullmatch(r"https://[^/@\s]+/\S+", setting):
        raise ValueError(
            f"repository.url = {setting!r} in _config.yml: "
            "write a public address such as https://github.com/OWNER/NAME"
        )
    return setting.rstrip("/").removesuffix(".git")


def public_address(setting: str, folder: Path) -> str:
    """The setting, else the workflow's repository, else a github.com remote, else nothing."""
    if setting:
        return stated_address(setting)
    if repository := os.environ.get("GITHUB_REPOSITORY"):
        return f"https://github.com/{repository}"
    try:
        listing = subprocess.run(
            ["git", "remote", "-v"], cwd=folder, capture_output=True, text=True
        )
    except FileNotFoundError:
        return ""
    remotes = [line.split() for line in listing.stdout.splitlines()]
    for _, url, *_ in sorted(remotes, key=lambda remote: remote[0] != "origin"):
        if found := _GITHUB.search(url):
            return f"https://github.com/{found[1]}"
    return ""


def binder_link(address: str, branch: str, notebook: str) -> str:
    """The link that opens `notebook`, a path in the repository, in JupyterLab on Binder."""
    github = _GITHUB.search(address)
    place = f"gh/{github[1]}" if github else f"git/{quote(address, safe='')}"
    return f"https://mybinder.org/v2/{place}/{quote(branch, safe='')}?urlpath=lab/tree/{notebook}"


def colab_link(address: str, branch: str, notebook: str) -> str:
    """The link that opens `notebook` on Colab; empty unless it is on GitHub, as Colab requires."""
    if github := _GITHUB.search(address):
        place = f"{github[1]}/blob/{quote(branch, safe='')}/{notebook}"
        return f"https://colab.research.google.com/github/{place}"
    return ""


def pip_link(address: str, branch: str) -> str:
    """The address from which pip installs the repository. GitHub's archive needs no git."""
    if _GITHUB.search(address):
        return f"{address}/archive/{quote(branch)}.zip"
    return f"git+{address}.git@{quote(branch)}"
