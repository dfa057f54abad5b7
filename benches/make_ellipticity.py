"""Rebuild the table of ellipticity coefficients that `locate` ships. Needs ellipticipy."""

from pathlib import Path

from ellipticipy.tools import ellipticity_coefficients
from obspy.taup import TauPyModel

import quakesource

NAMES = {"P": ["p", "P", "Pdiff"], "S": ["s", "S", "Sdiff"], "PKP": ["PKIKP"]}
NAMES |= {name: [name] for name in ("pP", "sP", "sS", "PcP", "ScS", "PP", "SS", "SKS")}


def main() -> None:
    model = TauPyModel("ak135")
    lines = ["# For ak135, computed with the PyPI package ellipticipy 1.0.1."]
    lines += ["# phase,depth_km,distance_deg, then the three coefficients in s"]
    for phase, names in NAMES.items():
        for depth in (10, 350, 700):
            for distance in (0.1, *range(5, 181, 10 if len(names) == 1 else 5)):
                if arrivals := model.get_ray_paths(depth, distance, names):
                    values = ",".join(f"{v:.3f}" for v in ellipticity_coefficients(arrivals[0]))
                    lines.append(f"{phase},{depth},{distance},{values}")
    path = Path(quakesource.__file__).parent / "location" / "data" / "ellipticity.csv"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
