"""Runs the Python examples of the manual: manual_examples.py PAGE...

The blocks of a page that are fenced as `python` run in order and share their names. They run in a fresh folder that
holds the samples, both at its top and under samples/. A block that is fenced as `py` is not run.
"""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)


def run_page(page: Path) -> int:
    """Runs the examples of one page, and counts them."""
    text = page.read_text(encoding="utf-8")
    blocks = list(BLOCK.finditer(text))
    names: dict[str, object] = {"__name__": "__main__"}
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(SAMPLES, folder, dirs_exist_ok=True)
        shutil.copytree(SAMPLES, Path(folder, "samples"))
        os.chdir(folder)
        for block in blocks:
            # With these blank lines, a traceback names the line of the page.
            lines_before = "\n" * text.count("\n", 0, block.start(1))
            exec(compile(lines_before + block[1], page, "exec"), names)  # noqa: S102
        os.chdir(page.parent)
    return len(blocks)


def main() -> None:
    pages = [Path(argument).resolve() for argument in sys.argv[1:]]
    count = sum(map(run_page, pages))
    if not count:
        sys.exit("the manual has no Python example")
    print(f"{count} examples of the manual ran")


if __name__ == "__main__":
    main()
