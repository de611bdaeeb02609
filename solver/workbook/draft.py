"""An instance as tables of cells, good or bad: what a file is read into, and the window edits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.machinery import counted_names
from solver.model.names import name_key
from solver.model.problems import Field
from solver.model.records import ClearedOrder, Job, Machine, Step
from solver.workbook.cells import Value, as_text
from solver.workbook.vocabulary import lookup, times_mentioned

Row = tuple[Value, ...]
Rows = tuple[Row, ...]

FORMAT_VERSION = 2

# Each table's fields with their headers. Jobs has its times after its first field, and the notes
# after its last.
HEADERS = {
    later("Jobs"): {
        "name": later("Job"),
        "product": later("Product"),
        "quantity": later("Quantity"),
        "lot_size": later("Lot size"),
        "release": later("Release"),
        "due": later("Due"),
        "priority": later("Priority"),
        "family": later("Family"),
        "position": later("Position"),
    },
    later("Routings"): {
        "product": later("Product"),
        "number": later("Step"),
        "machine": later("Machine"),
        "time": later("Time"),
        "rate": later("Rate"),
        "setup": later("Setup"),
        "transfer": later("Transfer"),
        "name": later("Name"),
    },
    later("Machines"): {
        "name": later("Machine"),
        "stage": later("Stage"),
        "count": later("Count"),
        "speed": later("Speed"),
        "mtbf": later("MTBF"),
        "repair": later("Repair time"),
        "repair_variation": later("Repair variation"),
        "available_from": later("Available from"),
        "family": later("Current family"),
        "time_variation": later("Time variation"),
    },
    later("Changeovers"): {
        "machine": later("Machine"),
        "from_family": later("From"),
        "to_family": later("To"),
        "time": later("Time"),
    },
    later("Shifts"): {
        "day": later("Day"),
        "start": later("Start"),
        "end": later("End"),
        "machine": later("Machine"),
    },
    later("Stops"): {
        "machine": later("Machine"),
        "stop_start": later("From"),
        "stop_end": later("To"),
        "reason": later("Reason"),
    },
    later("Pins"): {
        "job": later("Job"),
        "step": later("Step"),
        "machine": later("Machine"),
        "place": later("Place"),
    },
    later("Progress"): {
        "job": later("Job"),
        "machine": later("Machine"),
        "remaining": later("Remaining"),
        "step": later("Step"),
        "ready_from": later("Ready from"),
    },
}
SETTINGS = {
    "time_unit": later("Time unit"),
    "plan_start": later("Plan start"),
    "times": later("Times"),
    "weight": later("Weight"),
    "overtaking": later("Overtaking"),
}
ANSWERS = {True: later("yes"), False: later("no")}
NEW_TABLES = ("Routings", "Stops", "Pins")
NEW_IN_VERSION_2 = {
    "Jobs": ("product", "lot_size"),
    "Machines": ("stage", "count", "speed", "time_variation"),
    "Shifts": ("machine",),
    "Progress": ("step", "ready_from"),
}
TEXT_FIELDS = frozenset(
    (
        *("name", "family", "notes", "job", "machine", "from_family", "to_family"),
        *("product", "stage", "reason"),
    )
)
DURATION_FIELDS = frozenset(("times", "mtbf", "repair", "time", "remaining", "setup", "transfer"))
MOMENT_FIELDS = frozenset(
    ("release", "due", "available_from", "stop_start", "stop_end", "ready_from")
)
_OPTIONAL = {
    "Jobs": set(HEADERS["Jobs"]) - {"name"},
    "Routings": {"rate", "setup", "transfer", "name"},
    "Machines": set(HEADERS["Machines"]) - {"name", "mtbf", "repair"},
    "Shifts": {"machine"},
    "Progress": {"step", "ready_from"},
}


@dataclass(frozen=True)
class Draft:
    """Without `time_columns`, Jobs has a column of times for each row of Machines."""

    tables: Mapping[str, Rows]
    note_titles: tuple[str, ...] = ()
    settings: Mapping[str, Value] = field(default_factory=dict)
    time_columns: tuple[str, ...] | None = None
    cleared: tuple[ClearedOrder, ...] = ()

    def __post_init__(self) -> None:
        """Drafts that say the same are equal."""
        stated = {key: value for key, value in self.settings.items() if value is not None}
        object.__setattr__(self, "settings", stated)
        if self.time_columns is not None and list(self.time_columns) == self.machine_names:
            object.__setattr__(self, "time_columns", None)

    def rows(self, table: str) -> Rows:
        return self.tables.get(table, ())

    def cells(self, table: str, name: str) -> list[Value]:
        column = self.fields(table).index(name)
        return [row[column] for row in self.rows(table)]

    @property
    def unit(self) -> str | None:
        return lookup("units", as_text(self.settings.get("time_unit")))

    @property
    def times(self) -> str | None:
        """Either "per-piece" or "per-job", if it is stated."""
        return times_mentioned(as_text(self.settings.get("times")).replace("-", " "))

    @property
    def overtaking(self) -> str | None:
        """Either "yes" or "no", if it is stated."""
        return lookup("answers", as_text(self.settings.get("overtaking")))

    @property
    def machine_names(self) -> list[str]:
        return [as_text(row[0]) for row in self.rows("Machines")]

    @property
    def machine_keys(self) -> set[str]:
        """Of every name that stands for a machine or a stage."""
        names, stages, counts = (self.cells("Machines", key) for key in ("name", "stage", "count"))
        counted = (name for row in zip(names, counts, strict=True) for name in names_by_count(*row))
        return {name_key(as_text(name)) for name in (*names, *stages, *counted)} - {""}

    @property
    def column_names(self) -> list[str]:
        return self.machine_names if self.time_columns is None else list(self.time_columns)

    @property
    def version(self) -> int:
        """The oldest format that holds it."""
        is_new = any(map(self.rows, NEW_TABLES)) or self.time_columns is not None
        new_cells = (
            cell
            for table, names in NEW_IN_VERSION_2.items()
            for name in names
            for cell in self.cells(table, name)
        )
        has_new_cells = any(cell is not None for cell in new_cells)
        return 2 if is_new or has_new_cells or "overtaking" in self.settings else 1

    def fields(self, table: str) -> list[str]:
        """The field that each column holds."""
        first, *rest = HEADERS[table]
        if table != "Jobs":
            return [first, *rest]
        times, notes = ["times"] * len(self.column_names), ["notes"] * len(self.note_titles)
        return [first, *times, *rest, *notes]

    def headers(self, table: str) -> list[str]:
        first, *rest = map(tr, HEADERS[table].values())
        if table != "Jobs":
            return [first, *rest]
        return [first, *self.column_names, *rest, *self.note_titles]

    def column(self, field: Field) -> int:
        return self.fields(field.table).index(field.name) + field.machine

    def used_columns(self, table: str) -> list[int]:
        """All columns but the optional ones that are empty."""
        return [
            column
            for column, name in enumerate(self.fields(table))
            if name not in _OPTIONAL.get(table, ()) or self.is_filled(table, column)
        ]

    def is_filled(self, table: str, column: int) -> bool:
        return any(row[column] is not None for row in self.rows(table))


def names_by_count(name: Value, count: Value) -> list[str]:
    """The machines that a row's Count makes of it: "Lathe 1", "Lathe 2", …"""
    if not isinstance(count, float) or not count.is_integer():
        return []
    return counted_names(Machine(as_text(name), count=int(count)))


def overriding_rows(names: Sequence[Value], counts: Sequence[Value]) -> list[int]:
    """The rows of Machines that are about one of a count's machines. Their blanks inherit."""
    rows = zip(names, counts, strict=True)
    counted = {name_key(name) for row in rows for name in names_by_count(*row)}
    return [row for row, name in enumerate(names) if name_key(as_text(name)) in counted]


WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def draft_of(instance: Instance) -> Draft:
    """It has the rows as they were stated: orders, not lots, and a count as one row."""
    tables: dict[str, Sequence[Sequence[object]]] = {
        "Jobs": [_job_row(order) for order in instance.orders],
        "Routings": [_routing_row(step) for step in instance.routings],
        "Machines": [_machine_row(machine) for machine in instance.machine_rows],
        "Changeovers": [
            (c.machine, c.from_family, c.to_family, c.time) for c in instance.changeovers
        ],
        "Shifts": [(_day(s.day), s.start, s.end, s.machine) for s in instance.shifts],
        "Stops": [(s.machine, s.start, s.end, s.reason) for s in instance.stops],
        "Pins": [(pin.job, pin.step, pin.machine, pin.place) for pin in instance.pins],
        "Progress": [
            (row.job, row.machine, row.remaining, row.step, row.ready_from)
            for row in instance.progress
        ],
    }
    overtaking = instance.overtaking
    return Draft(
        {
            name: tuple(tuple(map(_cell, row)) for row in rows)
            for name, rows in tables.items()
            if rows
        },
        tuple(instance.note_titles),
        {
            "time_unit": instance.time_unit,
            "plan_start": instance.plan_start,
            "times": _times(instance),
            "weight": float(instance.weight),
            "overtaking": None if overtaking is None else ANSWERS[bool(overtaking)],
        },
        instance.column_names,
        tuple(instance.cleared),
    )


def _job_row(job: Job) -> tuple[object, ...]:
    return (
        *(job.name, *(time or None for time in job.times)),
        *(job.product, job.quantity, job.lot_size, job.release, job.due),
        *(None if job.priority == 1 else job.priority, job.family, job.position, *job.notes),
    )


def _routing_row(step: Step) -> tuple[object, ...]:
    work = (step.time, step.rate, step.setup, step.transfer)
    return (step.product, step.number, step.machine, *work, step.name)


def _machine_row(m: Machine) -> tuple[object, ...]:
    return (
        *(m.name, m.stage, None if m.count == 1 else m.count, m.speed),
        *(m.mtbf, m.repair, m.repair_variation or None, m.available_from, m.family),
        m.time_variation or None,
    )


def _times(instance: Instance) -> str | None:
    """Where it has not mattered yet it stays open, so that it is asked when it does."""
    if instance.per_piece:
        return "per piece"
    has_times = instance.column_names or any(step.time for step in instance.routings)
    has_quantities = any(order.has_quantity for order in instance.orders)
    return "per job" if has_times and has_quantities else None


def _cell(value: object) -> Value:
    if isinstance(value, time):
        return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if value is None or isinstance(value, str | datetime | date):
        return value or None
    return float(value)  # type: ignore[arg-type]


def _day(day: tuple[int, ...] | date) -> Value:
    return day if isinstance(day, date) else weekdays_text(day)


def weekdays_text(day: tuple[int, ...]) -> str:
    if len(day) > 2 and day == tuple((day[0] + step) % 7 for step in range(len(day))):
        return f"{WEEKDAYS[day[0]]}-{WEEKDAYS[day[-1]]}"
    return ", ".join(WEEKDAYS[weekday] for weekday in day)
