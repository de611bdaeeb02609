"""Turn times and chances into cells."""

from dataclasses import dataclass
from functools import cache

from solver.model.instance import Instance
from solver.model.wording import tidy, with_unit
from solver.text.figures import shown_chance
from solver.text.operations import has_lots, shows_steps
from solver.workbook.sheets import DATE_TIME, PLAIN, Style, Styled

_MOMENT = Style(DATE_TIME)
_DECIMALS = {1: Style("0.0"), 3: Style("0.000")}
_WARNING = Style(bold=True, colour="9C0006", fill="FFD9D9")


@dataclass(frozen=True)
class Formats:
    """Formats make the cells for an instance's times, in its unit or as dates."""

    instance: Instance

    def header(self, title: str, *, moment: bool = False) -> str:
        """Return a title with the time unit, unless it is for moments that are shown as dates."""
        return with_unit(
            title, None if moment and self.instance.calendar else self.instance.time_unit
        )

    def moment(self, value: float, *, finish: bool = True, estimate: bool = False) -> object:
        """Return a moment as a date, or as working time if there is no calendar."""
        if calendar := self.instance.calendar:
            return Styled(calendar.moment(value, finish=finish), _MOMENT)
        return self.estimate(value) if estimate else self.duration(value)

    def duration(self, value: float) -> object:
        """Return a duration, shown with no more decimals than are of use."""
        if value % 1 == 0 and abs(value) < 1e13:
            return float(value)
        exact = tidy(value)
        # Nobody on the floor has a use for thousandths of a minute.
        decimals = 1 if self.instance.time_unit in ("s", "min") and abs(value) >= 1 else 3
        if round(exact, 3) == exact:
            return exact
        return Styled(exact, _DECIMALS[decimals])

    def buffer(self, value: float) -> object:
        """Return a buffer to its last digit, so that the plan reopens. A plain line's is tidied."""
        cell = self.duration(value)
        if not (shows_steps(self.instance) or has_lots(self.instance)):
            return cell
        return Styled(value, cell.style) if isinstance(cell, Styled) else value

    def estimate(self, value: float) -> Styled:
        """Return a simulated figure, shown with one or two decimals."""
        return Styled(tidy(value), Style("#,##0.0" if abs(value) >= 10 else "0.00"))

    def chance(self, value: float, *, warn: bool = False) -> Styled:
        """Return a chance as a percentage, in red if `warn` is set."""
        sign, shown = shown_chance(self.instance, value)
        return Styled(round(shown, 4), _chance_style(sign, warn))


@cache
def _chance_style(sign: str, warn: bool) -> Style:
    return (_WARNING if warn else PLAIN)._replace(number=f'"{sign}"0%' if sign else "0%")
