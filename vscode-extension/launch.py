"""Runs the bundled server. The extension starts it with `python -I`, so nothing is imported from the open folder."""

import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent / "bundled"))
    from gramlens.cli.main import main

    main()
