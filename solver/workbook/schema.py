"""The workbook's format: every sheet, column and setting, each stated once.

Reading, parsing, saving, the template and the window's tables all loop over `TABLES` and
`SETTINGS`. A column's `since` is the format version that brings it, and `FORMAT_VERSION` follows
from those. docs/code.md says how to add one.
"""

import dataclasses
import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from datetime import date, datetime, time, timedelta
from enum import Enum, auto
from functools import cache, cached_property
from typing import Any, NamedTuple

from solver.model.instance import Instance
from solver.model.language import later, tr
from solver.model.limits import DEFAULT_WEIGHT
from solver.model.records import (
    UNLIMITED,
    Changeover,
    Job,
    Machine,
    Pin,
    Progress,
    Shift,
    Step,
    Stop,
)
from solver.workbook import values, vocabulary
from solver.workbook.cells import Value, as_text
from solver.workbook.values import Notation, is_blank
from solver.workbook.vocabulary import (
    header_kind,
    lookup,
    split_unit,
    times_mentioned,
    without_brackets,
    word_key,
)

PLAIN = Notation()
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

# A cell, the workbook's Time unit, and how its sheet writes numbers and dates.
Reader = Callable[[Value, str | None, Notation], Any]


class Unit(Enum):
    """A unit says what the numbers of a column measure."""

    DURATION = auto()  # in the workbook's Time unit
    MOMENT = auto()  # a date, or working time after the plan's start
    PER_HOUR = auto()


class Names(Enum):
    """A kind of name is spelled alike in all tables, and follows when its owner is renamed."""

    JOB = auto()
    PRODUCT = auto()
    FAMILY = auto()
    MACHINE = auto()  # or a stage
    STEP = auto()  # a step without a number goes by its stage


class Need(Enum):
    """A need says how far a sheet can do without a column."""

    OPTIONAL = auto()  # it is saved and shown only if it has a value
    USUAL = auto()  # it is always saved and shown, but a file may lack it
    REQUIRED = auto()


class Word(NamedTuple):
    """A word may stand in a cell in place of a number, and has a format version of its own."""

    text: str  # in English; mark it with `later`
    value: object  # what the record holds for it
    synonyms: str  # comma-separated, Chinese included
    since: int


def _cell(value: Any) -> Value:
    if isinstance(value, time):
        return timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, tuple):
        return weekdays_text(value)
    if value is None or isinstance(value, str | date):
        return value or None
    return float(value)


def weekdays_text(days: tuple[int, ...]) -> str:
    """Return weekdays as a planner types them, such as "Mon-Fri" or "Mon, Wed"."""
    if len(days) > 2 and days == tuple((days[0] + step) % 7 for step in range(len(days))):
        return f"{_WEEKDAYS[days[0]]}-{_WEEKDAYS[days[-1]]}"
    return ", ".join(_WEEKDAYS[day] for day in days)


@dataclass(frozen=True, eq=False)
class ValueType:
    """A value type says how the cells of a column become the values of a record."""

    reader: Reader
    _: KW_ONLY
    unit: Unit | None = None
    is_text: bool = False
    blank: Any = None  # what a blank cell stands for, where the record has no default
    names: Names | None = None
    defines: bool = False  # a name that is not known yet is a new one, and no mistake
    words: tuple[Word, ...] = ()

    def read(self, cell: Value, unit: str | None, notation: Notation = PLAIN) -> Any:
        """Return a cell's value, or None if it is blank. Raises ValueError, which says why."""
        if self.words and (word := self.word_in(cell)):
            return word.value
        return self.reader(cell, unit, notation)

    def write(self, value: object) -> Value:
        """Return the cell that is read as this value."""
        for word in self.words:
            if word.value == value:
                return word.text
        return _cell(value)

    def normalised(self, cell: Value, unit: str | None, notation: Notation) -> Value:
        """Return a cell as a draft keeps it: converted if it can be, and otherwise as typed."""
        try:
            value = self.read(cell, unit, notation)
        except ValueError:
            return cell
        stays = isinstance(value, time | tuple) or (value is not None and is_blank(cell))
        return cell if stays else self.write(value)

    def word_in(self, cell: Value) -> Word | None:
        """Return the word that a cell holds, in any of its spellings."""
        key = word_key(cell) if self.words and isinstance(cell, str) else None
        return next((word for word in self.words if key in _keys(word.text, word.synonyms)), None)


def _or_blank(read: Reader) -> Reader:
    """Return a reader that takes an empty cell or a dash as blank."""
    return lambda cell, unit, notation: None if is_blank(cell) else read(cell, unit, notation)


def _text(cell: Value, *_: object) -> str | None:
    return values.text(cell) or None


def _whole(cell: Value, _: object, notation: Notation) -> float:
    number = values.number(cell, notation)
    return int(number) if number.is_integer() else number  # the model refuses a fraction


def _work(cell: Value, unit: str | None, notation: Notation) -> float | None:
    """Read a processing time, for which a dash is 0. The model checks the range of a number."""
    if cell is None or type(cell) is float:
        return cell
    return 0.0 if is_blank(cell) else values.duration(cell, unit, notation)


TEXT = ValueType(_text, is_text=True, blank="")
NOTE = replace(TEXT, reader=lambda cell, *_: as_text(cell) or None)
JOB = replace(TEXT, names=Names.JOB)
PRODUCT = replace(TEXT, names=Names.PRODUCT)
FAMILY = replace(TEXT, names=Names.FAMILY)
ANY_FAMILY = replace(FAMILY, defines=True)
MACHINE = replace(TEXT, names=Names.MACHINE)
# A dash is no stage, or all machines with one would share their work.
STAGE = replace(MACHINE, reader=_or_blank(_text), defines=True)
STEP = ValueType(
    _or_blank(lambda cell, *_: cell if isinstance(cell, float) else values.text(cell)),
    names=Names.STEP,
)
NUMBER = ValueType(_or_blank(lambda cell, _, notation: values.number(cell, notation)))
WHOLE = ValueType(_or_blank(_whole))
COUNT = replace(WHOLE, words=(Word(later("unlimited"), UNLIMITED, "不限, 无限", 3),))
RATE = replace(NUMBER, unit=Unit.PER_HOUR)
DURATION = ValueType(_or_blank(values.duration), unit=Unit.DURATION)
STATED_DURATION = replace(DURATION, reader=values.duration)  # it cannot be blank
STEP_TIME = replace(DURATION, reader=_work)
JOB_TIME = replace(DURATION, reader=_or_blank(_work), blank=0.0)
MOMENT = ValueType(_or_blank(values.moment), unit=Unit.MOMENT)
# Between two shifts, a start is the later one's start, and an end is the earlier one's end.
START, END = replace(MOMENT), replace(MOMENT)
DAYS = ValueType(lambda cell, _, notation: values.days(cell, notation))
TIME_OF_DAY = ValueType(_or_blank(lambda cell, _, notation: values.time_of_day(cell, notation)))


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a sheet holds one field of the sheet's record."""

    field: str  # its name in drafts, problems, mappings and issued plans, so it never changes
    header: str
    synonyms: str  # the other headers that are read as it, comma-separated, Chinese included
    type: ValueType
    need: Need = Need.OPTIONAL
    _: KW_ONLY
    since: int = 1  # the format version that brought it, if that is later than its sheet's
    help: str = ""
    attribute: str = ""  # of the record, if that differs from `field`
    label: str = ""  # its header in the window, if that differs
    stand_in: Any = None  # for a bad cell, so that the model can still check all the others
    is_repeated: bool = False  # there is one for each machine, or for each note
    after: str = ""  # the field on whose day a time that is typed without a date falls
    kinds: tuple[str, ...] = ()  # lists under [headers] in vocabulary.toml that are read as it
    bare: Callable[[str], str] | None = None  # in place of its sheet's
    known_since: int | None = None  # if an earlier version knows its header, to refuse its values
    later_synonyms: tuple[tuple[int, str], ...] = ()  # each with the version that brought them

    def is_named(self, title: str, version: int = 1) -> bool:
        """Return whether a title is the column's header, or a synonym in that format version."""
        more = (synonyms for since, synonyms in self.later_synonyms if since <= version)
        return word_key(title) in _keys(self.header, self.synonyms, *more)

    def version_of(self, cell: Value) -> int:
        """Return the lowest format version that holds a cell of this column."""
        word = self.type.word_in(cell)
        return 1 if cell is None else max(self.since, word.since if word else 1)


@dataclass(frozen=True, eq=False)
class Table:
    """A table is a sheet with a header row, and one record in each row below it."""

    name: str
    synonyms: str
    record: type
    columns: tuple[Column, ...]
    _: KW_ONLY
    since: int = 1
    help: str = ""  # for the template, which leaves out the tables that have none
    stated: str = ""  # the attribute of Instance that has its rows as given, if not its own name
    bare: Callable[[str], str] = lambda title: split_unit(title)[0]  # drops what follows a header

    def __getitem__(self, field: str) -> Column:
        return next(column for column in self.columns if column.field == field)

    @cached_property
    def single_columns(self) -> tuple[Column, ...]:
        """Return the columns with a fixed header: all but the times and notes of Jobs."""
        return tuple(column for column in self.columns if not column.is_repeated)

    def blank(self, column: Column) -> Any:
        """Return what the record holds for a blank cell."""
        defaults = {field.name: field.default for field in dataclasses.fields(self.record)}
        default = defaults[column.attribute or column.field]
        return (
            column.type.blank if column.is_repeated or default is dataclasses.MISSING else default
        )

    def fields_in(self, *units: Unit) -> tuple[str, ...]:
        """Return the fields whose numbers have one of these units."""
        return tuple(column.field for column in self.columns if column.type.unit in units)

    def column_headed(self, title: str, version: int | None = None) -> Column | None:
        """Return the column that a format version, by default the newest, reads under a header."""
        version = version or FORMAT_VERSION
        known = [c for c in self.single_columns if (c.known_since or c.since) <= version]
        named = (c for c in known if c.is_named((c.bare or self.bare)(title), version))
        return next(named, None) or next(
            (c for c in known if c.kinds and header_kind(title) in c.kinds), None
        )


@dataclass(frozen=True, eq=False)
class Setting:
    """A setting is a row of the Settings sheet, and an argument of Instance."""

    key: str
    title: str
    synonyms: str
    _: KW_ONLY
    reader: Callable[[Any], Any] = str  # from a cell, or from a choice, to the argument
    writer: Callable[[Instance], Value]
    since: int = 1
    help: str = ""  # for the window's form, which leaves out the settings that have none
    attribute: str = ""  # of Instance, if that differs from `key`
    label: str = ""  # in the window, if that differs from `title`
    initial: Value = None  # in the template
    choices: Mapping[Any, str] = dataclasses.field(default_factory=dict)  # with their titles
    choice_in: Callable[[str], str | None] = lambda text: None  # the choice that a text states
    refusal: str = ""  # of a text that states no choice
    is_translated: bool = False  # its choice is saved in the window's language

    def read(self, cell: Value) -> Any:
        """Return the argument of Instance that a cell states. Raises ValueError, which says why."""
        if self.choices and not (choice := self.choice_in(values.text(cell))):
            raise ValueError(tr(self.refusal, value=as_text(cell)))
        return self.reader(choice if self.choices else cell)


@cache
def _keys(*lists: str) -> frozenset[str]:
    return frozenset(word_key(word) for words in lists for word in words.split(",")) - {""}


def rate_header(title: str) -> tuple[str, str]:
    """Split a header such as "Rate (pcs/min)" into its first word and the unit that follows."""
    found = re.fullmatch(r"([^\W_]+?)(?:\b|(?=[_每]))(.*)", title, re.DOTALL)
    word, rest = found.groups() if found else ("", "")
    return word, " ".join(re.sub(r"[][()（）【】,，_]", " ", rest).split())


_USUAL, _REQUIRED = Need.USUAL, Need.REQUIRED
_FAMILY_HELP = later("Changeovers depend on the families of two jobs in a row.")
_STEP_HELP = later(
    "Its number in Routings, or the stage. Needed if the job visits a machine twice."
)

# fmt: off
JOBS = Table(
    later("Jobs"), "job, 工件, 作业, 订单", Job, stated="orders", bare=str,
    help=later(
        "A row per job, and a column of times per machine in line order. Rename the machine "
        "columns, and insert as many as you need. A blank time skips that machine. The other "
        "columns may stay empty. A Lot size splits the Quantity into lots."
    ),
    columns=(
        Column("name", later("Job"), "工件", TEXT, _REQUIRED),
        Column("times", "", "", JOB_TIME, _USUAL, is_repeated=True, stand_in=1.0,
               help=later("Processing time. Leave it blank if the job skips this machine.")),
        Column("product", later("Product"), "产品", PRODUCT, since=2,
               help=later("The job follows this product's steps in Routings. "
                          "Blank: the job's own name.")),
        Column("quantity", later("Quantity"), "数量", NUMBER,
               help=later("Pieces in the job. Settings says whether times are per piece.")),
        Column("lot_size", later("Lot size"), "batch size, 批量", NUMBER, since=2,
               help=later("Splits the quantity into lots, which move through the shop "
                          "one by one.")),
        Column("release", later("Release"), "下达时间", START,
               help=later("The earliest start: a date, or working time after the plan's start.")),
        Column("due", later("Due"), "交期", END,
               help=later("A date, or working time after the plan's start. "
                          "A date alone means its end.")),
        Column("priority", later("Priority"), "优先级", NUMBER,
               help=later("How much this job's lateness counts. Blank is 1.")),
        Column("family", later("Family"), "产品族", ANY_FAMILY, help=_FAMILY_HELP),
        Column("position", later("Position"), "位置", WHOLE,
               help=later("Pins the job to this place in the order. 1 is first.")),
        Column("notes", "", "", NOTE, _USUAL, is_repeated=True,
               help=later("Kept and exported, but not used in planning.")),
    ),
)
ROUTINGS = Table(
    later("Routings"), "routing, 工艺路线", Step, since=2,
    bare=lambda title: split_unit(without_brackets(title))[0],
    help=later(
        "Not needed for a plain line. Instead of times in Jobs, give each job a Product, and list "
        "its steps here: a number, a machine or stage, and a Time or a Rate in pieces per hour. "
        "Setup counts once per lot, and Transfer is the wait after the step."
    ),
    columns=(
        Column("product", later("Product"), "产品", PRODUCT, _REQUIRED,
               help=later("A product in Jobs, or a job's name.")),
        Column("number", later("Step"), "step no, step number, 工序号", NUMBER, _REQUIRED,
               help=later("Steps run in the order of their numbers. "
                          "Rows with one number are alternatives.")),
        Column("machine", later("Machine"), "stage, machine or stage, 机器, 设备, 工段", MACHINE,
               _REQUIRED, help=later("A machine, or a stage for any of its machines.")),
        Column("time", later("Time"), "time per piece, time per job, 时间, 工时, 单件工时",
               STEP_TIME, _USUAL, stand_in=0.0,
               help=later("Per piece or per job, as Settings says. "
                          "0 without a Setup skips the step.")),
        Column("rate", later("Rate"), "产能", RATE, label=later("Rate (pcs/h)"), stand_in=1.0,
               bare=lambda title: rate_header(title)[0],
               help=later("Pieces per hour, instead of a Time.")),
        Column("setup", later("Setup"), "setup time, 准备时间", DURATION,
               help=later("Added once per lot, when the lot is at the machine.")),
        Column("transfer", later("Transfer"), "transfer time, 转运时间", DURATION,
               help=later("The wait before the next step, such as transport or drying. "
                          "It holds no machine.")),
        Column("name", later("Name"), "step name, 名称, 工序名称", TEXT,
               help=later("What the plan calls this step. Blank: its stage.")),
    ),
)
MACHINES = Table(
    later("Machines"), "machine, 机器, 设备", Machine, stated="machine_rows",
    bare=lambda title: title.replace("%", " percent"),  # Speed % is no ratio
    help=later(
        "A row per machine, named as in Jobs or Routings. MTBF is the average running time between "
        "breakdowns; leave it blank for a machine that never fails. Optional: machines of one "
        "Stage share its work, Count makes several alike, and Speed 2 halves the times."
    ),
    columns=(
        Column("name", later("Machine"), "机器", MACHINE, _REQUIRED, kinds=("machine", "name")),
        Column("stage", later("Stage"), "工段", STAGE, since=2,
               help=later("Machines of one stage do the same work, "
                          "and each step goes to one of them.")),
        Column("count", later("Count"), "台数", COUNT, since=2, known_since=1,
               kinds=("machine_count", "quantity"),
               help=later("Several machines alike: Lathe with 3 is Lathe 1 to Lathe 3. "
                          "Blank is 1. With “unlimited” it takes any number of jobs at once.")),
        Column("speed", later("Speed"), "速度", NUMBER, since=2,
               help=later("2 halves the machine's times, but not its set-ups. Blank is 1.")),
        Column("mtbf", later("MTBF"), "平均故障间隔", DURATION, _USUAL, kinds=("mtbf",),
               label=later("Time between\nbreakdowns"),
               help=later("Average running time between breakdowns (MTBF, or 1/λ). "
                          "Blank: it never fails.")),
        Column("repair", later("Repair time"), "维修时间", DURATION, _USUAL, kinds=("repair",),
               stand_in=1.0, help=later("Average time to repair it (MTTR).")),
        Column("repair_variation", later("Repair variation"), "维修波动", NUMBER,
               kinds=("variation",),
               help=later("Standard deviation over mean of the repair time. "
                          "Blank: always the same.")),
        Column("available_from", later("Available from"), "最早可用时间", MOMENT,
               kinds=("available",),
               help=later("When the machine is first free: a date, "
                          "or working time after the start.")),
        Column("family", later("Current family"), "当前产品族", ANY_FAMILY, kinds=("family",),
               help=_FAMILY_HELP),
        Column("time_variation", later("Time variation"), "工时波动, 时间波动", NUMBER, since=2,
               bare=lambda title: without_brackets(title).replace("%", " percent"),
               help=later("Standard deviation over mean of the processing time: 0.2 is 20%. "
                          "Blank: always as planned.")),
    ),
)
CHANGEOVERS = Table(
    later("Changeovers"), "changeover, setups, 换型, 换模, 切换", Changeover,
    help=later(
        "Optional. The time to go from one family of jobs to another. Without a machine, "
        "the row holds for all of them."
    ),
    columns=(
        Column("machine", later("Machine"), "机器, 设备", MACHINE, _USUAL,
               later_synonyms=((2, "stage, 工段"),)),
        Column("from_family", later("From"), "from family, previous, von, 从, 前, 由, 前产品族",
               FAMILY, _REQUIRED),
        Column("to_family", later("To"), "to family, next, nach, 到, 至, 后, 后产品族",
               FAMILY, _REQUIRED),
        Column("time", later("Time"), "changeover, changeover time, setup, setup time, duration, "
               "时间, 换型时间, 换模时间, 切换时间", STATED_DURATION, _REQUIRED, stand_in=0.0),
    ),
)
SHIFTS = Table(
    later("Shifts"), "shift, 班次", Shift, bare=str,
    help=later(
        "Optional. Working hours, such as Mon-Fri, 06:00, 14:00. A date with no hours is a "
        "holiday. With a Machine or stage, the row holds for it alone. Shifts need a Plan start "
        "in Settings."
    ),
    columns=(
        Column("day", later("Day"), "days, date, weekday, 日期, 星期, 日, 工作日", DAYS, _REQUIRED,
               stand_in=(),
               help=later("A weekday, a range such as Mon-Fri, or a date. "
                          "A date with no hours is a holiday.")),
        Column("start", later("Start"), "from, begin, start time, 开始, 开始时间", TIME_OF_DAY,
               _REQUIRED),
        Column("end", later("End"), "to, until, finish, end time, 结束, 结束时间", TIME_OF_DAY,
               _REQUIRED),
        Column("machine", later("Machine"), "stage, 机器, 工段", MACHINE, since=2,
               kinds=("machine",)),
    ),
)
STOPS = Table(
    later("Stops"), "停机, 停机计划", Stop, since=2,
    help=later(
        "Optional. When a machine or stage is closed, as for maintenance: From and To are dates "
        "with times. Without a machine, the whole shop stops."
    ),
    columns=(
        Column("machine", later("Machine"), "stage, 机器, 设备, 工段", MACHINE, _USUAL),
        Column("stop_start", later("From"), "start, 从, 开始, 开始时间", START, _REQUIRED,
               attribute="start", help=later("A date, or working time after the plan's start.")),
        Column("stop_end", later("To"), "until, end, 到, 至, 结束, 结束时间", END, _REQUIRED,
               attribute="end", after="stop_start",
               help=later("A date alone means its end. Blank: the machine never opens again.")),
        Column("reason", later("Reason"), "原因", TEXT, _USUAL),
    ),
)
PINS = Table(
    later("Pins"), "固定, 固定工序", Pin, since=2,
    columns=(
        Column("job", later("Job"), "工件", JOB, _REQUIRED),
        Column("step", later("Step"), "工序号", STEP, _USUAL, help=_STEP_HELP),
        Column("machine", later("Machine"), "机器, 设备", MACHINE, _REQUIRED),
        Column("place", later("Place"), "顺位", WHOLE, _USUAL,
               help=later("How far up the machine's sequence it is. 1 is first. "
                          "Blank: anywhere.")),
    ),
)
PROGRESS = Table(
    later("Progress"), "进度", Progress,
    columns=(
        Column("job", later("Job"), "工件", JOB, _REQUIRED, kinds=("job",)),
        Column("machine", later("Machine"), "机器", MACHINE, _REQUIRED, kinds=("machine",)),
        Column("remaining", later("Remaining"), "剩余时间", STATED_DURATION, _REQUIRED,
               kinds=("remaining",), stand_in=0.0,
               help=later("Work left on that machine. 0: the job has finished there.")),
        Column("step", later("Step"), "工序号", STEP, since=2, help=_STEP_HELP),
        Column("ready_from", later("Ready from"), "就绪时间", MOMENT, since=2,
               help=later("The end of a transfer that is under way.")),
    ),
)
# fmt: on
TABLES = {
    table.name: table
    for table in (JOBS, ROUTINGS, MACHINES, CHANGEOVERS, SHIFTS, STOPS, PINS, PROGRESS)
}


def _read_plan_start(cell: Value) -> datetime:
    start = values.calendar_date(cell, PLAIN)
    return start if isinstance(start, datetime) else datetime.combine(start, time(0))


def _write_times(instance: Instance) -> str | None:
    """Leave it open where it has not mattered yet, so that it is asked when it does."""
    if instance.per_piece:
        return "per piece"
    has_times = instance.column_names or any(step.time for step in instance.routings)
    has_quantities = any(order.has_quantity for order in instance.orders)
    return "per job" if has_times and has_quantities else None


SETTINGS_SHEET = later("Settings")
SETTINGS_HELP = later(
    "Time unit is s, min, h or d. With a Plan start such as 2027-03-01 06:00, the plan shows "
    "dates. If you give quantities, set Times to “per piece” or “per job”. Overtaking is yes "
    "or no; blank is no on a plain line and yes elsewhere."
)
# fmt: off
SETTINGS = {setting.key: setting for setting in (
    Setting("time_unit", later("Time unit"), "time units, unit, 时间单位, 单位",
            writer=lambda instance: instance.time_unit, initial="min",
            choices={"s": later("seconds"), "min": later("minutes"), "h": later("hours"),
                     "d": later("days of 24 hours")},
            choice_in=lambda text: lookup("units", text),
            refusal=later("The time unit must be s, min, h or d, not “{value}”."),
            help=later("What the numbers in the tables mean. They are not converted.")),
    Setting("plan_start", later("Plan start"), "start, 计划开始, 计划开始时间, 开始时间",
            reader=_read_plan_start, writer=lambda instance: instance.plan_start,
            help=later("With a start, the plan shows dates and clock times.")),
    Setting("times", later("Times"), "工时, 时间, 工时类型",
            reader=lambda choice: choice == "per-piece", writer=_write_times,
            attribute="per_piece", label=later("Times are"),
            choices={"per-job": later("per job"), "per-piece": later("per piece")},
            choice_in=lambda text: times_mentioned(re.sub("[-_]", " ", text)),
            refusal=later("Times must be “per piece” or “per job”, not “{value}”."),
            help=later("Times per piece are multiplied by each job's quantity.")),
    Setting("weight", later("Weight"), "alpha, α, 权重",
            reader=lambda cell: values.number(cell, PLAIN),
            writer=lambda instance: float(instance.weight), initial=DEFAULT_WEIGHT),
    Setting("overtaking", later("Overtaking"), "允许超越",
            reader=lambda choice: choice == "yes", since=2,
            writer=lambda instance: {True: "yes", False: "no", None: None}[instance.overtaking],
            choices={"yes": later("yes"), "no": later("no")}, is_translated=True,
            choice_in=lambda text: lookup("answers", text),
            refusal=later("Overtaking must be yes or no."),
            help=later("With no, every machine takes the jobs in one order. "
                       "Not stated, it is no on a plain line and yes elsewhere.")),
)}
# fmt: on
# The other rows of the Settings sheet, which are about the workbook: each title and its synonyms.
SETTINGS_ROWS = {
    "title": (later("Setting"), "settings, 设置, 设置项, 参数"),
    "version": (later("Format version"), "version, 格式版本"),
    "note_column": (later("Note column"), "备注列"),
    "not_a_machine": (later("Not a machine"), "非机器列"),
    "cleared": (later("Finished order"), "已完成订单"),
}

_COLUMNS = [column for table in TABLES.values() for column in table.columns]
_WORDS = [word for column in _COLUMNS for word in column.type.words]
_SHEET_NAMES = {name: (name, table.synonyms) for name, table in TABLES.items()}
_SHEET_NAMES[SETTINGS_SHEET] = SETTINGS_SHEET, "setting, 设置"
_ROW_TITLES = {key: (each.title, each.synonyms) for key, each in SETTINGS.items()} | SETTINGS_ROWS

FORMAT_VERSION = max(
    each.since for group in (TABLES.values(), _COLUMNS, _WORDS, SETTINGS.values()) for each in group
)

# Mappings and dialogs name a field without its sheet, so fields of one name have like types.
_TYPES = {column.field: column.type for column in _COLUMNS}
DURATION_FIELDS = frozenset(field for field in _TYPES if _TYPES[field].unit is Unit.DURATION)
MOMENT_FIELDS = frozenset(field for field in _TYPES if _TYPES[field].unit is Unit.MOMENT)
HEADERS = {
    name: {column.field: column.header for column in table.single_columns}
    for name, table in TABLES.items()
}


def type_of(field: str) -> ValueType:
    """Return a field's value type. The importer's own fields, such as a rank, are numbers."""
    return _TYPES.get(field, NUMBER)


def references(*kinds: Names, outside: Table) -> tuple[tuple[str, str], ...]:
    """Return the table and field of each column that holds such names, other than in one table."""
    return tuple(
        (table.name, column.field)
        for table in TABLES.values()
        for column in table.columns
        if column.type.names in kinds and table is not outside
    )


def sheet_named(title: str, version: int = FORMAT_VERSION) -> str | None:
    """Return the English name of the sheet that a title stands for, if it is one of ours."""
    name = _find(title, _SHEET_NAMES)
    return None if name in TABLES and TABLES[name].since > version else name


def setting_named(title: str) -> str | None:
    """Return the key in `SETTINGS` or `SETTINGS_ROWS` that a row's title stands for."""
    return _find(title, _ROW_TITLES)


def _find(title: str, names: Mapping[str, tuple[str, str]]) -> str | None:
    return next((key for key, lists in names.items() if word_key(title) in _keys(*lists)), None)


@cache
def spellings() -> frozenset[str]:
    """Return every word of the schema and the vocabulary as it is written, accents included."""

    lists = [each.synonyms for group in (_COLUMNS, _WORDS) for each in group]
    lists += [synonyms for _, synonyms in (*_SHEET_NAMES.values(), *_ROW_TITLES.values())]
    return vocabulary.spellings() | {word.strip() for word in ",".join(lists).split(",")}
