"""Prints the licence notices of all that is built into a package. Each text stands once, below those who use it."""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

NOTICE = re.compile(r"licen[cs]e|copying|notice|copyright|unlicense", re.IGNORECASE)


class Package(NamedTuple):
    title: str
    licence: str
    folder: Path


def cargo(*words: str) -> str:
    return subprocess.run(["cargo", *words], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def crates(manifest: Path) -> Iterator[Package]:
    flags = ["--locked", "--all-features", "--manifest-path", str(manifest)]
    tree = cargo("tree", *flags, "--edges=normal,no-proc-macro", "--target=all", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", *flags, "--format-version=1"))["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            authors = ", ".join(re.sub(r" ?<.*>", "", author) for author in crate["authors"])
            licence = f"{crate['license']}; by {authors}" if authors else crate["license"]
            yield Package(f"{crate['name']} {crate['version']}", licence, Path(crate["manifest_path"]).parent)


def npm_packages(folder: Path) -> Iterator[Package]:
    for path, package in json.loads((folder / "package-lock.json").read_bytes())["packages"].items():
        if path and not (package.get("dev") or package.get("devOptional")):
            name = path.rsplit("node_modules/", 1)[-1]
            yield Package(f"{name} {package['version']}", package["license"], folder / path)


def texts(package: Package) -> list[str]:
    """With those of the C libraries that it brings along."""
    files = [file for file in package.folder.rglob("*") if file.is_file() and NOTICE.match(file.name)]
    found = [file.read_text(encoding="utf-8", errors="replace").strip() for file in sorted(files)]
    return found or ["These come without a text of their own. The licence that they name holds."]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("manifest", type=Path, help="the Cargo.toml of what is built")
    parser.add_argument("--npm", type=Path, help="a folder whose installed npm packages are bundled with it")
    flags = parser.parse_args()
    by_words: dict[str, tuple[str, dict[str, str]]] = {}
    for package in sorted([*crates(flags.manifest), *(npm_packages(flags.npm) if flags.npm else [])]):
        for text in texts(package):
            by_words.setdefault("".join(text.split()), (text, {}))[1][package.title] = package.licence
    parts = ["holdshort is built with these packages, under their own licences.\n"]
    for text, users in by_words.values():
        names = "".join(f"{title} ({licence})\n" for title, licence in users.items())
        parts.append(f"{'=' * 80}\n{names}\n{text}\n")
    sys.stdout.buffer.write("\n".join(parts).encode())


if __name__ == "__main__":
    main()
