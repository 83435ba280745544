"""Usage: races.py BUILD_DIR CLIENTS JOBS

Runs `soak` from a build with -DCERTLAT_SANITIZE=thread, and prints the reports about our code.

Debian's gRPC is not instrumented, so ThreadSanitizer cannot see its locks and reports much of what
it does. Suppressions would match gRPC's frames below our callbacks, and hide our races too. So each
access is put down to its innermost frame outside the standard library, and a race is ours if no
access of it is gRPC's or Protocol Buffers'.
"""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

NEUTRAL = re.compile(r"/usr/include/(c\+\+/|gmpxx)|allocator\.cpp:|\(lib(tsan|stdc|c\.so|gmp|mpf)")
OUR_CODE = re.compile(r"certlat::.* <null> |[ /](core|proto|server|client|tests)/[\w/]+\.(cpp|h):")


def is_our_access(stack: str) -> bool:
    """A stack that was lost, or has only neutral frames, counts as ours."""
    frames = (frame for frame in re.findall(r"#\d+ .*", stack) if not NEUTRAL.search(frame))
    innermost = next(frames, None)
    return innermost is None or ("/usr/include/" not in innermost
                                 and OUR_CODE.search(innermost) is not None)


def is_ours(report: str) -> bool:
    return all(map(is_our_access, report.split("\n\n")[:2]))


def main() -> int:
    build, clients, jobs = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        options = f"log_path={folder}/report exitcode=0 history_size=4"
        # Writing a report halts a process for a while, so the server must be patient.
        soak = subprocess.run([f"{build}/tests/bin/soak", clients, jobs, "40"], text=True,
                              stdout=subprocess.PIPE, env={**os.environ, "TSAN_OPTIONS": options})
        reports = [report for file in Path(folder).iterdir()
                   for report in file.read_text().split("WARNING: ThreadSanitizer: ")[1:]]
    ours = list(filter(is_ours, reports))
    print(*ours, soak.stdout, f"{len(ours)} of {len(reports)} reports are about our code", sep="\n")
    # The sanitizer's own memory grows, so soak's verdict on memory means nothing here.
    return 0 if not ours and " 0 wrong or lost" in soak.stdout else 1


if __name__ == "__main__":
    sys.exit(main())
