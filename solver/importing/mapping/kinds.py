"""The kinds of table that can be read, and the roles that their columns and rows can have."""

from solver.model.language import later
from solver.model.units import SECONDS_IN
from solver.workbook.schema import (
    DURATION_FIELDS,
    FORMAT_VERSION,
    HEADERS,
    MOMENT_FIELDS,
    TABLES,
    Need,
)

OPEN = "?"  # a question is asked about it
NOTHING, IGNORE, NOTE, READ = "nothing", "ignore", "note", "job"

# The kinds that our own format has a sheet for, beside Jobs.
SHEETS = {name.lower(): name for name in HEADERS if name != "Jobs"}
KINDS = {
    "orders": later("orders"),
    "routings": later("routings: a row per operation"),
    "times": later("times by machine"),
    "pairs": later("a row per job, as pairs of machine and time"),
    "details": later("more about products or orders"),
    "machines": later("machines"),
    "changeovers": later("changeovers, as a list"),
    "changeover_matrix": later("changeovers, as a matrix"),
    "shifts": later("shifts"),
}
KINDS |= {kind: name for kind, name in SHEETS.items() if kind not in KINDS}
KINDS[NOTHING] = later("not read")
WORK_KINDS = ("routings", "times", "pairs")  # they hold processing times

KEYS = {
    "job": later("job names"),
    "line": later("order lines"),
    "product": later("products"),
    "routing": later("routing numbers"),
    "version": later("routing versions"),
}
ORDER_FIELDS = {
    "quantity": later("quantities"),
    "done": later("quantities already made"),
    "lot_size": later("lot sizes"),
    "release": later("releases"),
    "due": later("due dates"),
    "priority": later("priorities (larger is more urgent)"),
    "level": later("priorities (0 is normal, larger is more urgent)"),
    "rank": later("ranks (1 is the most urgent)"),
    "family": later("families"),
    "position": later("positions"),
}
JOB_FIELDS = tuple(field for field in HEADERS["Jobs"] if field != "name")
# A column of the schema that has no wording of its own here goes by its header.
ORDER_FIELDS |= {key: HEADERS["Jobs"][key] for key in JOB_FIELDS if key not in KEYS | ORDER_FIELDS}
_ORDER = {**KEYS, **ORDER_FIELDS, NOTE: later("a note")}
_ANY = {"filter": later("which rows to leave out"), IGNORE: later("left out")}
_UNIT = {"unit": later("each row's time unit")}
_SETUP = {"setup": later("set-up times")}
_TIME = {"time": later("times")}
_MACHINE = {"machine": later("machine names")}
_LISTS = {"machines": later("lists of alternative machines"), "stage": later("stages")}
_COUNT = {"count": later("numbers of machines")}
MACHINE_DATA = {
    **_COUNT,
    **_SETUP,
    "mtbf": later("MTBF"),
    "failure_rate": later("failure rates"),
    "repair": later("repair times"),
    "repair_variation": later("repair variations"),
}
_FROM = {"from_family": later("the family before")}

_OTHER_NAMES = {
    ("Jobs", "name"): "job",
    ("Machines", "name"): "machine",
    ("Routings", "number"): "step",
}


def role_of(sheet: str, field: str) -> str:
    """Return the role that stands for a field of the schema."""
    return _OTHER_NAMES.get((sheet, field), field)


# The roles that each kind of table offers its columns.
ROLES: dict[str, dict[str, str]] = {
    "orders": _ORDER | _ANY,
    "routings": {
        **_ORDER,
        "step": later("step numbers"),
        "name": later("step names"),
        **_MACHINE,
        **_LISTS,
        **_TIME,
        "rate": later("rates"),
        **_SETUP,
        "transfer": later("transfer times"),
        "base": later("the pieces that a time is for"),
        "basis": later("what each row's time is for"),
        **_UNIT,
        "setup_unit": later("each row's unit of set-up time"),
        "transfer_unit": later("each row's unit of transfer time"),
        "alternative": later("alternative machines"),
        "alternative_time": later("an alternative machine's times"),
        "alternative_setup": later("an alternative machine's set-up times"),
        **_COUNT,
        **_ANY,
    },
    "times": {
        **_ORDER,
        "machine": later("a machine"),
        "rate": later("a machine's rates"),
        "setup": later("a machine's set-up times"),
        "step": later("a machine's step numbers"),
        "route": later("routes"),
        **_UNIT,
        **_ANY,
    },
    "pairs": _ORDER | _MACHINE | _TIME | _SETUP | _UNIT | _ANY,
    "details": KEYS | ORDER_FIELDS | _ANY,
    "machines": {
        **{field: title for field, title in HEADERS["Machines"].items() if field != "name"},
        **_MACHINE,
        **_LISTS,
        "speed": later("speeds"),
        **MACHINE_DATA,
        **_ANY,
    },
    "changeovers": {
        **_MACHINE,
        **_FROM,
        "to_family": later("the family after"),
        **_TIME,
        **_UNIT,
        **_ANY,
    },
    "changeover_matrix": _MACHINE | _FROM | {"time": later("times to this family")} | _ANY,
    NOTHING: {},
}
for _kind, _name in SHEETS.items():
    _offered = ROLES.setdefault(_kind, HEADERS[_name] | _ANY)
    for _field, _header in HEADERS[_name].items():
        _offered.setdefault(role_of(_name, _field), _header)
# A log of past stops is read on its own, never as part of a plan, so it is not among KINDS.
STOP_LOG = "stop_log"
ROLES[STOP_LOG] = {
    **_MACHINE,
    "start": later("the start of each stop"),
    "end": later("the end of each stop"),
    "duration": later("durations"),
    "day": later("dates"),
    "end_day": later("the dates of the ends"),
    **_UNIT,
    **_ANY,
}
# Beyond the first two, they are for a row that describes the machines above it in "times".
ROW_ROLES = {READ: later("read"), IGNORE: later("left out"), **MACHINE_DATA}

IDENTITIES = ("job", "product", "routing")  # they say what a row is about
# A table needs one role of each group.
NEEDED: dict[str, tuple[tuple[str, ...], ...]] = {
    "orders": (IDENTITIES,),
    "details": (IDENTITIES,),
    "routings": (IDENTITIES, ("machine", "machines", "stage"), ("time", "rate", "setup")),
    "pairs": (("machine",), ("time",)),
    "machines": (("machine", "stage"),),
    "changeover_matrix": (("from_family",), ("time",)),
}
NEEDED |= {
    kind: tuple((column.field,) for column in TABLES[name].columns if column.need is Need.REQUIRED)
    for kind, name in SHEETS.items()
    if kind not in NEEDED
}
_REPEATABLE = {
    "routings": ("setup", "transfer", "alternative", "alternative_time", "alternative_setup"),
    "times": ("machine", "rate", "setup", "step"),
    "pairs": ("machine", "time", "setup"),
    "changeover_matrix": ("time",),
}

CLOCKS = {"h:mm": later("hours and minutes"), "mm:ss": later("minutes and seconds")}
DATE = "date"  # as a unit: numbers are dates, such as 46447 or 20270301
UNITS = {**{unit: unit for unit in SECONDS_IN}, **CLOCKS, DATE: later("dates")}
PER_PIECE, PER_JOB = "per-piece", "per-job"

# What a mapping can say about all tables at once.
SETTINGS: dict[str, dict[str | int, str]] = {
    "unit": {unit: unit for unit in SECONDS_IN},
    "times": {PER_PIECE: later("per piece"), PER_JOB: later("per job")},
    "decimal": {".": "1.5", ",": "1,5"},
    "dates": {"day-first": later("day first"), "month-first": later("month first")},
    "format_version": {version: str(version) for version in range(1, FORMAT_VERSION + 1)},
    "alike": {
        "alternatives": later("alternatives: a job uses one of them"),
        "one-step": later("alternatives: a job needs just one of all its machines"),
        "steps": later("steps: a job visits each of them"),
    },
    "versions": {"lowest": later("the lowest version"), "highest": later("the highest version")},
    "unrouted": {"leave-out": later("leave them out")},
    "unordered": {"one-each": later("plan one piece of each")},
}
_TIMED = {"alternative_time", "alternative_setup", "rate", "failure_rate"}


def has_unit(kind: str, role: str) -> bool:
    """Return whether a column with this role, in this kind of table, holds times or dates."""
    is_timed = role in _TIMED or role in DURATION_FIELDS or role in MOMENT_FIELDS
    return is_timed or (kind, role) == ("times", "machine")


def is_single(kind: str, role: str) -> bool:
    """Return whether only one column of this kind of table can have the role."""
    return role not in ("", OPEN, NOTE, *_ANY, *_REPEATABLE.get(kind, ()))
