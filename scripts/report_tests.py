"""Reads the output of "go test -json", and prints that of "go test". It fails if a test was skipped without an excuse."""

import json
import re
import sys
from collections import defaultdict

# These tests are run by later steps of .ci/run, which give them a flag or a cluster.
EXCUSE = re.compile(r": (no -[\w-]+$|no test cluster)", re.MULTILINE)


def main() -> int:
    printed: defaultdict[tuple[str, str], str] = defaultdict(str)
    unexcused = 0
    for line in sys.stdin:
        event = json.loads(line)
        package, test, action = event.get("Package", ""), event.get("Test", ""), event["Action"]
        if not test:
            print(event.get("Output", "").removeprefix("PASS\n"), end="", flush=True)
            if action == "fail":
                # A test that crashed or timed out has no verdict of its own.
                for key in [key for key in printed if key[0] == package]:
                    print(printed.pop(key), end="")
        elif action in ("pass", "fail", "skip"):
            output = printed.pop((package, test), "")
            # A fuzz test skips the inputs that it has no use for.
            missed = action == "skip" and not re.match(r"Fuzz.*/", test) and not EXCUSE.search(output)
            unexcused += missed
            if missed or action == "fail":
                print(output, end="")
        else:
            printed[package, test] += event.get("Output", "")
    if unexcused:
        print(f"FAIL: {unexcused} tests were skipped, which .ci/run should have installed the tools for")
    return 1 if unexcused else 0


if __name__ == "__main__":
    sys.exit(main())
