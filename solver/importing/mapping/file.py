"""A mapping as a TOML file. Columns are known by their headers, and rows by their names."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from solver.importing.mapping.areas import area_of
from solver.importing.mapping.kinds import NOTHING, OPEN, ROLES, ROW_ROLES, SETTINGS, UNITS
from solver.importing.mapping.model import ColumnMap, Mapping, Place, RowMap, TableMap
from solver.importing.shared_files import read_shared
from solver.model.language import tr
from solver.model.problems import InputError
from solver.model.wording import listed
from solver.workbook.cells import Area, cell_name, column_name

MAPPING_VERSION = 1
_PLAIN_COLUMN = asdict(ColumnMap("", ""))
_COLUMN_KEYS = {
    **dict.fromkeys(("role", "unit", "basis", "machine", "stage"), str),
    **dict.fromkeys(("leave_out", "keep"), list),
    "per": (int, float),
    "read_as": dict,
}
_TABLE_KEYS = {
    **dict.fromkeys(("kind", "file", "sheet", "range", "machine"), str),
    **dict.fromkeys(("header_rows", "header_columns"), int),
    **dict.fromkeys(("columns", "rows"), dict),
    "turned": bool,
}


def mapping_text(mapping: Mapping) -> str:
    """Return a mapping as TOML, with its open questions as comments.

    The plan start is not kept, because next week has another.
    """
    lines = [
        "# How Flow Shop Planner reads a set of files.",
        f"mapping_version = {MAPPING_VERSION}",
    ]
    for key, options in SETTINGS.items():
        if (value := getattr(mapping, key)) is not None:
            lines.append(f"{key} = {_toml(value)}")
        elif key in ("unit", "times") or _is_asked(mapping, key):
            lines.append(f"# {key} = {' or '.join(map(_toml, options))}")
    for question in mapping.questions:
        lines += ["", f"# {OPEN} {_one_line(question.problem.place, question.problem.message)}"]
    for table in mapping.tables:
        lines += ["", "[[table]]", *_table_lines(table)]
    return "\n".join(lines) + "\n"


@lru_cache  # the window looks at those that it remembers again, on its own thread
def mapping_from_text(text: str) -> Mapping:
    """Return the mapping that a TOML text states. Raises InputError."""
    try:
        content = tomllib.loads(text.lstrip("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise InputError(tr("The mapping is not valid TOML: {error}.", error=error)) from None
    if content.pop("mapping_version", None) != MAPPING_VERSION:
        raise InputError(
            tr("This program reads mappings with mapping_version = {n}.", n=MAPPING_VERSION)
        )
    _check(content, {**dict.fromkeys(SETTINGS, (str, int)), "table": list})
    tables = tuple(map(_table, content.pop("table", [])))
    return Mapping(tables, **{key: _one_of(v, SETTINGS[key], key) for key, v in content.items()})


def load_mapping(path: Path) -> Mapping:
    """Return the mapping in a file. Raises an InputError that names the file."""
    try:
        return mapping_from_text(read_shared(path).decode("utf-8"))
    except (OSError, UnicodeError) as error:
        reason = getattr(error, "strerror", None) or "UTF-8"
        message = tr("The file cannot be read: {strerror}.", strerror=reason)
        raise InputError(message, str(path)) from None
    except InputError as error:
        raise InputError(error.problems, str(path)) from None


def save_mapping(path: Path, mapping: Mapping) -> None:
    """Write a mapping to a file. Raises OSError."""
    path.write_text(mapping_text(mapping), "utf-8", "replace")


def _is_asked(mapping: Mapping, key: str) -> bool:
    answers = (answer for question in mapping.questions for answer in question.answers)
    return any(c.key == key and c.table is None for answer in answers for c in answer.changes)


def _table_lines(table: TableMap) -> Iterator[str]:
    place, is_unused = table.place, table.kind == NOTHING and not table.is_chosen
    yield f"{'# ' * is_unused}kind = {_toml(table.kind)}"
    if table.kind in (NOTHING, OPEN):
        yield f"# kinds: {', '.join(ROLES)}"
    yield f"file = {_toml(Path(place.file).name)}"
    yield f"sheet = {_toml(place.sheet)}"
    if table.is_placed:  # open at the end, for next week's rows
        yield f'range = "{cell_name(place.area[:2])}:{column_name(place.area.right)}"'
    if table.is_placed or place.header_rows != 1:
        yield f"header_rows = {place.header_rows}"
    if place.turned:
        yield from ("turned = true", f"header_columns = {place.header_columns}")
    if table.machine:
        yield f"machine = {_toml(table.machine)}"
    yield "[table.columns]"
    if ROLES.get(table.kind):
        yield f"# roles: {', '.join(ROLES[table.kind])}"
    keys: set[str] = set()
    for column in table.columns:
        key = column.header or f"#{column.label}"
        key = f"{key} #{column.label}" if key in keys or "#" in key[1:] else key
        keys.add(key)
        stated = {k: v for k, v in asdict(column).items() if v != _PLAIN_COLUMN[k]}
        details = {k: v for k, v in stated.items() if k not in ("label", "header")}
        details |= {"read_as": dict(column.read_as)} if column.read_as else {}
        yield f"{_toml(key)} = {_toml(details if details.keys() - {'role'} else column.role)}"
    rows = {r.name: r.role for r in table.rows if r.name and (r.is_chosen or r.role == OPEN)}
    if rows:
        yield from ("[table.rows]", f"# roles: {', '.join(ROW_ROLES)}")
        yield from (f"{_toml(name)} = {_toml(role)}" for name, role in rows.items())


def _toml(value: object) -> str:
    if isinstance(value, dict):
        keys = (key if re.fullmatch("[a-z_]+", key) else _toml(key) for key in value)
        pairs = (f"{key} = {_toml(item)}" for key, item in zip(keys, value.values(), strict=True))
        return "{ " + ", ".join(pairs) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _one_line(place: str, message: str) -> str:
    return re.sub(r"[\x00-\x20\x7f]+", " ", f"{place}: {message}" if place else message)


def _table(content: Any) -> TableMap:
    _check(content, _TABLE_KEYS)
    kind = _one_of(content.get("kind", NOTHING), [*ROLES, OPEN], "kind")
    place = Place(
        content.get("file", ""),
        content.get("sheet", ""),
        area_of(content["range"]) if "range" in content else Area(0, 0, -1, -1),
        _one_of(content.get("header_rows", 1), range(4), "header_rows"),
        content.get("turned", False),
        _one_of(content.get("header_columns", 1), range(4), "header_columns"),
    )
    roles = [*ROLES[kind], OPEN, ""] if ROLES.get(kind) else None
    return TableMap(
        place,
        kind,
        tuple(_column(key, value, roles) for key, value in content.get("columns", {}).items()),
        tuple(
            RowMap("", name, _one_of(role, [*ROW_ROLES, OPEN], name), True)
            for name, role in content.get("rows", {}).items()
        ),
        content.get("machine"),
        is_chosen="kind" in content,
        is_placed="range" in content,
    )


def _column(key: str, content: Any, roles: list[str] | None) -> ColumnMap:
    """Return a column's entry. Without a header of its own, its key has its letter after a #."""
    lettered = re.fullmatch(r"(?:(.*) )?#([A-Z]{1,3}|\d+)", key, re.DOTALL)
    header, label = (lettered[1] or "", lettered[2]) if lettered else (key, "")
    details = content if isinstance(content, dict) else {"role": content}
    _check(details, _COLUMN_KEYS)
    if roles is None:
        return ColumnMap(label, header)
    _one_of(details.get("role", ""), roles, key)
    _one_of(details.get("unit", "min"), UNITS, key)
    if not 0 < details.get("per", 1) < 1e12:
        raise InputError(tr("In the mapping, “{key}” has a value of the wrong kind.", key="per"))
    _one_of(details.get("basis", "per-job"), SETTINGS["times"], key)
    details |= {name: tuple(map(str, details.get(name, ()))) for name in ("leave_out", "keep")}
    spellings = details.get("read_as", {}).items()
    details["read_as"] = tuple((typed, str(name)) for typed, name in spellings)
    return ColumnMap(label, header, **details)


def _check(content: Any, types: dict[str, Any]) -> None:
    for key, value in content.items() if isinstance(content, dict) else [("table", None)]:
        _one_of(key, types, key)
        if not isinstance(value, types[key]):
            raise InputError(tr("In the mapping, “{key}” has a value of the wrong kind.", key=key))


def _one_of(value: Any, options: Any, key: str) -> Any:
    if value not in list(options):
        raise InputError(
            tr(
                "In the mapping, at “{key}”: “{value}” is not one of {options}.",
                key=key,
                value=value,
                options=listed([str(option) for option in options if option != ""], 40),
            )
        )
    return value
