"""What calibration found out about some voters' chunks."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from troncon.combiner import rates_file
from troncon.files.reading import StrPath

KIND = "chunks"
#: The methods that need rates, each of which has a threshold.
RATED_METHODS = ("normalised", "corrected", "learned")


@dataclass(frozen=True)
class Rates:
    """What `calibrate` measures, and `combine` votes with."""

    beta: float
    correction: float
    #: Each voter's F-measure for each label that it gave.
    voters: Mapping[str, Mapping[str, float]]
    #: For each label, the voter whose chunk wins a tie.
    trusted: Mapping[str, str]
    #: For each method, the lowest score at which a chunk is worth keeping.
    thresholds: Mapping[str, float]
    #: The weight of each feature of the method `learned`.
    weights: Mapping[str, float]

    def save(self, path: StrPath | None) -> None:
        rates_file.write(path, KIND, asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> "Rates":
        content = rates_file.read(path, KIND)
        voters, trusted = content.section("voters"), content.section("trusted")
        return cls(
            content.number("beta", 0, 1),
            content.number("correction", 0, 1),
            {name: voters.section(name).numbers(0, 1) for name in voters.fields},
            {label: trusted.one_of(label, voters.fields) for label in trusted.fields},
            {method: content.section("thresholds").number(method) for method in RATED_METHODS},
            content.section("weights").numbers(),
        )
