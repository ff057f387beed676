"""The error of TOPALS and the coverage of its interval, by size of area, as in docs/accuracy.md.

python benchmarks/small_areas.py
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from support.small_areas import simulate

TABLES = 1000


def main() -> None:
    print("| Inhabitants | Years | Rates | `prior_deaths = 0` | 40 |\n|---|---|---|---|---|")
    for level, years in ((None, 1), (None, 3), (1.4, 3)):
        for inhabitants in (1000, 5000, 25_000, 250_000):
            found = (simulate(inhabitants, prior, TABLES, level, years) for prior in (0, 40))
            cells = [f"{error:.1f}; {100 * covered:.0f} %" for error, covered in found]
            rates = f"× {level}" if level else "usual"
            print(f"| {inhabitants:,} | {years} | {rates} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
