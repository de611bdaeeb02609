"""The paper's parameters."""

from dataclasses import dataclass

from solver.model.language import tr
from solver.model.problems import InputError

MAX_POPULATION = 5_000


@dataclass(frozen=True, kw_only=True)
class PaperSettings:
    """Paper settings tune the paper's method. The defaults are its own, except `r_max`."""

    population: int = 200
    generations: int = 100
    crossover: float = 0.85
    mutation: float = 0.25
    r_max: int = 200

    def __post_init__(self) -> None:
        if not 2 <= self.population <= MAX_POPULATION:
            raise InputError(
                tr(
                    "The population must be from 2 to {max_population:,}.",
                    max_population=MAX_POPULATION,
                )
            )
        if self.generations < 0 or self.r_max < 0:
            raise InputError(tr("Generations and r_max cannot be negative."))
        if not (0 <= self.crossover <= 1 and 0 <= self.mutation <= 1):
            raise InputError(tr("The crossover and mutation probabilities must be from 0 to 1."))
