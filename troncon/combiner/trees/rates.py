"""What is known of each voter's trees: what it can give, and how well."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from statistics import fmean

from troncon.arrays import cached_property
from troncon.combiner import rates_file
from troncon.files.reading import StrPath

KIND = "trees"
#: The kinds of decision, as they are named in a rates file.
CATEGORIES, FEATURES, RELATIONS = COLUMNS = "categories", "features", "relations"


@dataclass(frozen=True)
class VoterRates:
    """A voter's F-measure for each thing that it gives."""

    #: On words and sentences together.
    segmentation: float
    categories: Mapping[str, float]
    #: Keyed as `Gender=Fem`.
    features: Mapping[str, float]
    #: Keyed without subtypes. `_` is for the heads that it gives without a relation.
    relations: Mapping[str, float]

    def gives(self, column: str, label: str) -> bool:
        return label in getattr(self, column)

    def rate(self, column: str, label: str) -> float:
        """A label that calibration never met gets the mean of those that it did."""
        rate: float = getattr(self, column).get(label, self._means[column])
        return rate

    @cached_property
    def _means(self) -> dict[str, float]:
        return {column: fmean(getattr(self, column).values() or [0]) for column in COLUMNS}


@dataclass(frozen=True)
class TreeRates:
    """What `calibrate_trees` measures, and `combine_trees` votes with."""

    beta: float
    correction: float
    voters: Mapping[str, VoterRates]

    @property
    def base(self) -> str:
        """The voter that cuts words and sentences best; then a parser; then the first by name."""
        merits = {
            name: (own.segmentation, bool(own.relations)) for name, own in self.voters.items()
        }
        return max(sorted(merits), key=merits.__getitem__)

    def save(self, path: StrPath | None) -> None:
        rates_file.write(path, KIND, asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> "TreeRates":
        content = rates_file.read(path, KIND)
        voters = content.section("voters")
        return cls(
            content.number("beta", 0, 1),
            content.number("correction", 0, 1),
            {name: _voter_rates(voters.section(name)) for name in voters.fields},
        )


def _voter_rates(section: rates_file.Section) -> VoterRates:
    columns = (section.section(column).numbers(0, 1) for column in COLUMNS)
    return VoterRates(section.number("segmentation", 0, 1), *columns)
