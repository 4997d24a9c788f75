"""Rebuild the templates: python -m xlreliab.workbooks workbook_templates"""

import argparse
from pathlib import Path

from xlreliab.workbooks import build_templates

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m xlreliab.workbooks")
    parser.add_argument("folder", type=Path, help="its templates in en and ru are replaced")
    print(f"Wrote {len(build_templates(parser.parse_args().folder))} templates")
