"""The benchmark's baseline: Revision 2 MDLs alone, for data in which every blank is numerical."""

import sys

import pandas as pd
from scipy import stats


def main(path: str) -> None:
    sets = pd.read_csv(path).groupby(["Analyte", "Type"])["Result"].agg(["count", "mean", "std"])
    sets["mdl"] = stats.t.ppf(0.99, sets["count"] - 1).round(3) * sets["std"]
    spikes, blanks = sets.xs("spike", level="Type"), sets.xs("blank", level="Type")
    from_blanks = blanks["mdl"] + blanks["mean"].clip(lower=0)
    print(pd.concat([spikes["mdl"], from_blanks], axis=1).max(axis=1).to_csv(header=False), end="")


if __name__ == "__main__":
    main(sys.argv[1])
