"""Trims every case tagged regular in some JSON Lines files: trim_corpus.py PROGRAM FILE..."""
import json
import subprocess
import sys
from pathlib import Path


def main(program: str, files: list[str]) -> int:
    cases = [json.loads(line) for file in files for line in Path(file).read_text().splitlines()]
    regular = [case for case in cases if "regular" in case["tags"]]
    failed = 0
    for case in regular:
        run = subprocess.run([program, "trim", "-", "--time-limit", "30"], input=json.dumps(case["input"]),
                             text=True, capture_output=True, cwd=Path(files[0]).parent)
        if run.returncode != 0:
            failed += 1
            print(f"{case['name']}: exit {run.returncode}: {run.stdout}{run.stderr}")
    print(f"trim: {len(regular) - failed} of {len(regular)} regular cases are certified")
    return 1 if failed or not regular else 0


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve()), sys.argv[2:]))
