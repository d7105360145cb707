"""Zip the plugin's files for QGIS, and say what the plugin site would hold against the zip."""

import argparse
import configparser
import re
import sys
import zipfile
from pathlib import Path

REQUIRED = ("name", "description", "version", "qgisMinimumVersion", "author", "about")
# The site requires these too. They are the publisher's, so the checkout does not hold them.
CONTACTS = {
    "email": r"[^@\s]+@[^@\s]+\.[^@\s]+",
    **dict.fromkeys(("tracker", "repository", "homepage"), r"https?://\S+"),
}
DEPRECATED = ("supportsQt6",)
MAX_BYTES = 25_000_000
UNWANTED = r"(^|/)(__pycache__|__MACOSX|\.git)(/|$)|\.(pyc|so|dll|exe)$|\.\."


def faults(archive):
    """Yield each rule of the site that the zip breaks. The site also checks that the addresses answer."""
    with zipfile.ZipFile(archive) as opened:
        names, metadata = opened.namelist(), configparser.ConfigParser(interpolation=None)
        metadata.read_string(opened.read("terraquilt/metadata.txt").decode())
    general = metadata["general"]
    yield from (f"`{key}` is missing: give --{key}" for key in CONTACTS if not general.get(key))
    yield from (f"`{key}` is missing from metadata.txt" for key in REQUIRED if not general.get(key))
    yield from (f"`{key}` is deprecated" for key in DEPRECATED if key in general)
    needed = ("__init__.py", "LICENSE", general.get("icon", "LICENSE"))
    yield from (f"{name} is missing" for name in needed if f"terraquilt/{name}" not in names)
    yield from (f"{name} must not be in it" for name in names if re.search(UNWANTED, name))
    if archive.stat().st_size > MAX_BYTES:
        yield f"it is larger than {MAX_BYTES:,} bytes"


def main():
    parser = argparse.ArgumentParser("scripts/package", description=__doc__)
    parser.add_argument("archive", nargs="?", type=Path, default=Path(__file__).parents[1] / "dist" / "terraquilt.zip")
    parser.add_argument("--folder", type=Path, help=argparse.SUPPRESS)
    for key in CONTACTS:
        parser.add_argument(f"--{key}", help="for metadata.txt; the plugin site requires it")
    options = parser.parse_args()
    given = {key: value for key in CONTACTS if (value := getattr(options, key)) is not None}
    for key, value in given.items():
        if not re.fullmatch(CONTACTS[key], value):
            parser.error(f"--{key} {value!r} is no {'e-mail' if key == 'email' else 'web'} address")
    with (options.folder / "metadata.txt").open("a", encoding="utf-8") as metadata:
        metadata.writelines(f"{key}={value.replace('%', '%%')}\n" for key, value in given.items())
    options.archive.parent.mkdir(parents=True, exist_ok=True)
    zipfile.main(["--create", str(options.archive), str(options.folder)])
    if found := list(faults(options.archive)):
        print("QGIS installs this zip, but the plugin site would refuse it:", *found, sep="\n  ", file=sys.stderr)
    print(options.archive)


if __name__ == "__main__":
    main()
