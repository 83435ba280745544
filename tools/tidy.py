"""Runs clang-tidy on every source of a CMake build, or on those below the paths given.

Nearly all of clang-tidy's time goes into library headers. So sources with the same compiler flags
are checked as one translation unit, and a source whose private names clash waits for the next one.
"""
import argparse
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = "client|core|examples|proto|server|tests"

Flags = tuple[str, ...]


def sources_by_flags(build: Path, below: list[Path]) -> dict[Flags, list[Path]]:
    groups: dict[Flags, list[Path]] = {}
    seen = set()
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        wanted = any(source.is_relative_to(path) for path in below)
        if wanted and not source.is_relative_to(build) and source not in seen:
            seen.add(source)
            flags = re.findall(r"(?<= )(?:-isystem \S+|-[DIm]\S+|-std=\S+)", entry["command"])
            groups.setdefault(tuple(shlex.split(" ".join(flags))), []).append(source)
    return groups


def write_unit(unit: Path, sources: list[Path]) -> None:
    unit.write_text("".join(f'#include "{source}"\n' for source in sources))


def clashing(unit: Path, flags: Flags, sources: list[Path]) -> list[Path]:
    """The sources, other than the first, that do not compile after those before them."""
    if len(sources) == 1:
        return []
    write_unit(unit, sources)
    run = subprocess.run(["clang++", "-fsyntax-only", "-w", "-ferror-limit=0", *flags, str(unit)],
                         capture_output=True, text=True, check=False)
    if run.returncode == 0:
        return []
    named = [source for source in sources[1:]
             if re.search(rf"^{re.escape(str(source))}:\d+:\d+: error", run.stderr, re.MULTILINE)]
    return named or sources[len(sources) // 2:]


def check(unit: Path, flags: Flags, sources: list[Path]) -> bool:
    postponed: list[Path] = []
    while clashes := clashing(unit, flags, sources):
        postponed += clashes
        sources = [source for source in sources if source not in clashes]
    write_unit(unit, sources)
    run = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
                          f"--header-filter=^{re.escape(str(ROOT))}/({FOLDERS})/", str(unit),
                          "--", *flags], capture_output=True, text=True, check=False)
    if run.returncode != 0:
        print(run.stdout or run.stderr, flush=True)
    return (not postponed or check(unit, flags, postponed)) and run.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT])
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    groups = sources_by_flags(build, [path.resolve() for path in arguments.paths])
    (build / "tidy").mkdir(exist_ok=True)
    largest_first = sorted(groups.items(), key=lambda group: -len(group[1]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checks = [pool.submit(check, build / "tidy" / f"unit{number}.cpp", flags, sources)
                  for number, (flags, sources) in enumerate(largest_first)]
    print(f"clang-tidy checked {sum(map(len, groups.values()))} sources")
    return 0 if groups and all(done.result() for done in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
