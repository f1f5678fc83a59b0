"""A random parts list, with the headers, units and extra rows of a planner's file."""

from dataclasses import dataclass, field

import numpy as np
from planner_files import text_file, workbook

from gtoqirr import Part

# For each field: its own name, plain synonyms, and headers that the reader should ask about.
NAMES = {
    "demand": ("Demand", ["Annual usage"], ["Qty", "Forecast", "Sales volume"]),
    "material_cost": ("Material cost", ["Material price", "Raw material cost"], ["Std cost"]),
    "setup_time": ("Setup time", ["Changeover", "Set-up"], ["Std setup"]),
    "machining_time": ("Machining time", [], ["Cycle time", "Run time"]),
    "reject_fraction": ("Reject fraction", ["Scrap rate"], ["Defects"]),
    "cell_rate": ("Cell rate", ["Machine rate"], ["Shop rate"]),
    "carrying_rate": ("Carrying rate", ["Holding rate"], ["Interest"]),
}
# Each word comes with the number that is typed for 1 in the model's unit.
MEASURES = {
    "demand": {"": 1, "pcs": 1, "units": 1, "EA": 1},
    "material_cost": {"": 1, "$": 1, "USD": 1},
    "setup_time": {"": 1, "min": 1, "mins": 1, "h": 1 / 60, "hrs": 1 / 60, "sec": 60},
    "machining_time": {"": 1, "min": 1, "mn": 1, "s": 60, "secs": 60, "hr": 1 / 60},
    "reject_fraction": {"": 1, "%": 100, "pct": 100},
    "cell_rate": {"": 1, "$": 1, "USD": 1},
    "carrying_rate": {"": 1, "%": 100},
}
PIECES = {"": 1, "pc": 1, "unit": 1, "10": 10, "100": 100, "100 pcs": 100, "1000": 1000}
PERS = {
    "demand": {"": 1, "yr": 1, "month": 1 / 12, "mth": 1 / 12, "qtr": 1 / 4, "6 months": 1 / 2},
    "material_cost": PIECES | {"dozen": 12, "thousand": 1000},
    "setup_time": {"": 1, "lot": 1, "batch": 1},
    "machining_time": PIECES,
    "reject_fraction": {"": 1},
    "cell_rate": {"": 1, "year": 1, "h": 1 / 2000, "hr": 1 / 2000, "min": 1 / 120_000},
    "carrying_rate": {"": 1, "annum": 1, "mo": 1 / 12},
}
UNCONVERTIBLE = {
    "demand": {"week": 1 / 50, "day": 1 / 250},
    "material_cost": {"kg": 0.4, "C": 100, "carton": 24, "100 ft": 30},
    "machining_time": {"batch": 50, "tray": 8},
    "cell_rate": {"shift": 1 / 250},
}
LAYOUTS = ["{name} ({measure}{per})", "{name} [{measure}]{per}", "{name} {measure}{per}"]
REMARKS = [" 2024", " est.", " FY25", " - actual", " (Plant 2)", " *"]
TITLES = [
    ["Parts list, March 2024"],
    ["Plan", "", "", "Year"],
    ["Plant", "(All)"],
    ["Report", "Monthly"],
    ["Output", "", "Hours"],
    ["Printed", "2024-03-01", "", "Page", 1],
    [],
]
ODD_NAMES = ["SUMA", "Total knee tray", "MAX", "Count", "Average", "Sum plate", "Mean"]


@dataclass
class RandomFile:
    clean: Part
    names: list[str]
    rows: list[list]
    body: int  # the number of filled rows below the header and its units
    ambiguous: dict[str, str] = field(default_factory=dict)  # by header, its true unit
    unconvertible: list[str] = field(default_factory=list)  # headers

    def save(self, folder, kind):
        if kind == "xlsx":
            workbook(self.rows).save(folder / "parts.xlsx")
            return folder / "parts.xlsx"
        width = max(map(len, self.rows))
        padded = [[f'"{cell}"' for cell in row] + [""] * (width - len(row)) for row in self.rows]
        return text_file(folder, padded, kind)


def random_inputs(random, count):
    ranges = {
        "demand": (100, 9000),
        "material_cost": (1, 90),
        "setup_time": (20, 300),
        "machining_time": (1, 30),
        "reject_fraction": (0.01, 0.09),
        "cell_rate": (5e4, 2e5),
        "carrying_rate": (0.1, 0.4),
    }
    return {name: np.array([random.uniform(*ranges[name]) for _ in range(count)]) for name in NAMES}


def random_column(random, name, generated, units_apart):
    """Return a header, the text for a row of units, and what 1 in the model's unit is typed as."""
    own, synonyms, ambiguous = NAMES[name]
    title = random.choice(ambiguous if random.random() < 0.1 else [own, own, *synonyms])
    measure, scale = random.choice(list(MEASURES[name].items()))
    pers = {"": 1} if title == "Annual usage" else PERS[name]
    is_unconvertible = name in UNCONVERTIBLE and random.random() < 0.04
    per, each = random.choice(list((UNCONVERTIBLE[name] if is_unconvertible else pers).items()))
    per = per and random.choice(["/", " / ", " per "]) + per
    header, unit = title, (measure + per).strip()
    if unit and not units_apart:
        layout = random.choice(LAYOUTS if measure else LAYOUTS[::2])
        header = layout.format(name=title, measure=measure, per=per)
        if layout != LAYOUTS[2] and random.random() < 0.15:
            header += random.choice(REMARKS)
    header = random.choice([str, str, str.upper, str.lower])(" ".join(header.split()))
    if is_unconvertible:
        generated.unconvertible.append(header)
    elif title in ambiguous:
        generated.ambiguous[header] = unit
    return header, unit, scale * each


def extra_rows(random, columns):
    """Return rows to go below the parts, whose numbers are in ``columns``."""
    figures = {"Total": np.sum, "Grand total": np.sum, "Avg": np.mean, "Min": min, "Max": max}
    rows = []
    for label in random.sample(list(figures), random.choice([0, 0, 1, 1, 2])):
        rows.append([label, *(float(f"{figures[label](column):.4g}") for column in columns)])
    texts = [["new bracket"], ["new shaft", "tbd"], ["Page 1 of 1"], []]
    return rows + random.sample(texts, random.choice([0, 0, 1, 2]))


def random_file(random):
    count = random.randint(3, 7)
    inputs = random_inputs(random, count)
    names = [f"P-{n:03}" for n in range(count)]
    if random.random() < 0.3:
        names[random.randrange(count)] = random.choice(ODD_NAMES)
    generated = RandomFile(Part(**inputs), names, [], 0)
    units_apart = random.random() < 0.2
    header, units, columns = [random.choice(["Part", "Item", "SKU"])], [""], []
    for name in random.sample(list(NAMES), len(NAMES)):
        text, unit, scale = random_column(random, name, generated, units_apart)
        header.append(text)
        units.append(unit)
        columns.append([float(f"{value * scale:.12g}") for value in inputs[name]])
    body = [list(row) for row in zip(names, *columns, strict=True)]
    if random.random() < 0.2:
        body.insert(random.randrange(count), random.choice([["Turned parts"], [], header]))
    body += extra_rows(random, columns)
    generated.body = sum(map(bool, body))
    top = random.choice([[header, units], [units, header]]) if units_apart else [header]
    generated.rows = random.sample(TITLES, random.choice([0, 1, 2])) + top + body
    return generated
