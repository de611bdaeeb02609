"""What the tables' headers say, and what their tooltips explain."""

from solver.model.language import later, tr
from solver.model.wording import with_unit
from solver.workbook.draft import DURATION_FIELDS
from solver.workbook.vocabulary import header_kind

LONG_NAME = 8
_TITLES = {"rate": later("Rate (pcs/h)"), "mtbf": later("Time between\nbreakdowns")}
_HINTS = {
    "times": later("Processing time. Leave it blank if the job skips this machine."),
    "quantity": later("Pieces in the job. Settings says whether times are per piece."),
    "release": later("The earliest start: a date, or working time after the plan's start."),
    "due": later("A date, or working time after the plan's start. A date alone means its end."),
    "priority": later("How much this job's lateness counts. Blank is 1."),
    "family": later("Changeovers depend on the families of two jobs in a row."),
    "position": later("Pins the job to this place in the order. 1 is first."),
    "notes": later("Kept and exported, but not used in planning."),
    "mtbf": later("Average running time between breakdowns (MTBF, or 1/λ). Blank: it never fails."),
    "repair": later("Average time to repair it (MTTR)."),
    "repair_variation": later(
        "Standard deviation over mean of the repair time. Blank: always the same."
    ),
    "available_from": later(
        "When the machine is first free: a date, or working time after the start."
    ),
    "day": later(
        "A weekday, a range such as Mon-Fri, or a date. A date with no hours is a holiday."
    ),
    "remaining": later("Work left on that machine. 0: the job has finished there."),
    "product": later(
        "The job follows this product's steps in Routings. Blank: the job's own name."
    ),
    "lot_size": later("Splits the quantity into lots, which move through the shop one by one."),
    "stage": later("Machines of one stage do the same work, and each step goes to one of them."),
    "count": later("Several machines alike: Lathe with 3 is Lathe 1 to Lathe 3. Blank is 1."),
    "time_variation": later(
        "Standard deviation over mean of the processing time: 0.2 is 20%. Blank: always as planned."
    ),
    "stop_start": later("A date, or working time after the plan's start."),
    "stop_end": later("A date alone means its end. Blank: the machine never opens again."),
    "step": later(
        "Its number in Routings, or the stage. Needed if the job visits a machine twice."
    ),
    "place": later("How far up the machine's sequence it is. 1 is first. Blank: anywhere."),
    "ready_from": later("The end of a transfer that is under way."),
    "speed": later("2 halves the machine's times, but not its set-ups. Blank is 1."),
}
_ROUTING_HINTS = {
    "product": later("A product in Jobs, or a job's name."),
    "number": later(
        "Steps run in the order of their numbers. Rows with one number are alternatives."
    ),
    "machine": later("A machine, or a stage for any of its machines."),
    "time": later("Per piece or per job, as Settings says. 0 without a Setup skips the step."),
    "rate": later("Pieces per hour, instead of a Time."),
    "setup": later("Added once per lot, when the lot is at the machine."),
    "transfer": later(
        "The wait before the next step, such as transport or drying. It holds no machine."
    ),
    "name": later("What the plan calls this step. Blank: its stage."),
}


def header_text(field: str, title: str, unit: str | None) -> str:
    if field == "notes" and header_kind(title) not in (None, "note", "name"):
        return tr("{title}\n(only a note)", title=title)  # or it passes for the real thing
    if field in ("times", "notes"):
        return _on_two_lines(title) if field == "times" else title
    return with_unit(
        tr(_TITLES[field]) if field in _TITLES else title,
        unit if field in DURATION_FIELDS else None,
    )


def _on_two_lines(name: str) -> str:
    """Times are short, so the machine's name decides how many columns are in sight."""
    spaces = [at for at, letter in enumerate(name[:-2]) if letter == " "]
    if not spaces or len(name) < LONG_NAME:
        return name
    at = min(spaces, key=lambda at: abs(2 * at + 1 - len(name)))
    return f"{name[:at]}\n{name[at + 1 :]}"


def header_hints(table: str, field: str, title: str) -> list[str]:
    hint = (_ROUTING_HINTS if table == "Routings" else _HINTS).get(field)
    return [*[title] * (field == "times"), tr(hint)] if hint else []
