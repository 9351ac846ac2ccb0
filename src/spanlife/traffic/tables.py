"""These result tables describe a traffic."""

from spanlife.core.table_spec import ADTT, TRAFFIC, Column, Format, TableSpec

_LANE = Column("lane", "Lane", "The lane, numbered from 1 across the whole deck.")
_TRUCKS = Column("trucks", "Trucks", "The number of trucks.")
_TRUCK_SHARE = Column("share", "Share of trucks", "The part of all trucks, 0 to 1.", "%", Format.SHARE)

TRAFFICS = TableSpec(
    "traffic",
    "A row for each traffic: its size, its recorded time and its ADTT.",
    (
        TRAFFIC,
        Column("records", "Records", "All records, also those that cannot be read."),
        Column("kept", "Kept", "The vehicles that cross the bridge."),
        Column("days", "Duration used", "The time during which the station was recording.", "days"),
        ADTT,
        Column("trucks", "Trucks", "The trucks that ADTT counts: also the filtered and the unweighed."),
        Column("adtt_kept", "ADTT after the filters", "Trucks a day that pass all the filters."),
        Column("truck_weight", "A truck is above", "The gross weight above which ADTT counts.", "kN"),
        Column("start", "Start", "The start of recording, on the station's clock.", format=Format.WORD),
        Column("end", "End", "The end of recording.", format=Format.WORD),
        Column("synthetic", "Synthetic", "Whether a fleet generated the vehicles.", format=Format.WORD),
        Column("timed", "Timed", "False if the vehicles cross one at a time.", format=Format.WORD),
        Column("source", "Source", "Where a fleet's figures are from.", format=Format.TEXT),
    ),
)
FILTERS = TableSpec(
    "traffic_filters",
    "The filters in the order of application. A record counts under the first that it fails.",
    (
        TRAFFIC,
        Column("number", "No.", "The filter's number in Carneiro et al. 2021."),
        Column("filter", "Filter", "The filter's setting.", format=Format.NAME),
        Column("rule", "Removes records with", "What the filter removes.", format=Format.TEXT),
        Column("applied", "Applied", "False if the records lack a field that it needs.", format=Format.WORD),
        Column("removed", "Removed", "The number of records that it removed."),
        Column("share", "Share of records", "Their part of all records, 0 to 1.", "%", Format.SHARE),
        Column("note", "Note", "Why the filter could not judge some records.", format=Format.TEXT),
    ),
)
FAULTS = TableSpec(
    "traffic_faults",
    "What is wrong with the records, and what was done about it.",
    (
        TRAFFIC,
        Column("fault", "Fault", "The kind of fault.", format=Format.NAME),
        Column("count", "Count", "The number of records, or of the periods or days that `fault` names."),
        Column("action", "What was done", "How the fault was dealt with.", format=Format.NAME),
        Column("detail", "Particulars", "Where or when it occurs.", format=Format.TEXT),
    ),
)
FILES = TableSpec(
    "traffic_files",
    "A row for each file of records.",
    (
        TRAFFIC,
        Column("file", "File", "The file's path.", format=Format.TEXT),
        Column("format", "Format", "The format in which it was read.", format=Format.WORD),
        Column("records", "Records", "All its records, also those that cannot be read."),
        Column("unreadable", "Unreadable", "The records that cannot be read."),
        Column("first", "First", "Its earliest time stamp.", format=Format.WORD),
        Column("last", "Last", "Its latest time stamp.", format=Format.WORD),
        Column("notes", "Notes", "How it was read.", format=Format.TEXT),
    ),
)
LANES = TableSpec(
    "traffic_lanes",
    "The deck's lanes, and what the files call them.",
    (
        TRAFFIC,
        _LANE,
        Column(
            "enters_at", "Enters at", "The end of the bridge that its vehicles enter.", format=Format.WORD
        ),
        Column("adtt", "ADTT", "Trucks a day in this lane."),
        _TRUCK_SHARE,
        Column("recorded_as", "Recorded as", "Its direction and lane in the files.", format=Format.NAME),
    ),
)
DAYS = TableSpec(
    "traffic_days",
    "The weighed trucks of each day and lane.",
    (
        TRAFFIC,
        Column("date", "Date", "The day, on the station's clock.", format=Format.WORD),
        _LANE,
        Column("hours", "Recorded", "How long the station was recording on that day.", "h"),
        _TRUCKS,
    ),
)
CLASSES = TableSpec(
    "traffic_classes",
    "The kept vehicles by class. Axles and weights are those of the trucks among them.",
    (
        TRAFFIC,
        Column("class", "Class", "The recorded class, or else the number of axles.", format=Format.NAME),
        Column("vehicles", "Vehicles", "The number of vehicles."),
        _TRUCKS,
        _TRUCK_SHARE,
        Column("axles", "Axles, mean", "The mean number of axles.", format=Format.DIGITS),
        Column("gross_min", "Lightest", "The least gross weight.", "kN", Format.DIGITS),
        Column("gross_mean", "Mean weight", "The mean gross weight.", "kN", Format.DIGITS),
        Column("gross_max", "Heaviest", "The greatest gross weight.", "kN", Format.DIGITS),
    ),
)
WEIGHTS = TableSpec(
    "traffic_weights",
    "Histograms of the kept trucks' weights. The last possible bar takes in all above it.",
    (
        TRAFFIC,
        Column(
            "quantity",
            "Quantity",
            "One of gross, axle, first axle, single axle, tandem and tridem.",
            format=Format.NAME,
        ),
        Column("lower", "From", "The bar's lower edge.", "kN"),
        Column("upper", "To", "The bar's upper edge.", "kN"),
        Column("count", "Count", "The number of trucks, axles or groups in the bar."),
    ),
)
PRESENCE = TableSpec(
    "traffic_presence",
    "How often trucks meet on a simple span. There is no row if the vehicles cross one at a time.",
    (
        TRAFFIC,
        Column("span", "Span", "The span on which they are counted.", "m"),
        _TRUCKS,
        Column(
            "multiple_presence",
            "Multiple presence",
            "The part of the trucks that share the span with another, 0 to 1.",
            "%",
            Format.SHARE,
        ),
        Column(
            "side_by_side",
            "Side by side",
            "The part of the trucks that have another beside them, 0 to 1.",
            "%",
            Format.SHARE,
        ),
    ),
)
TABLES = (TRAFFICS, FILTERS, FAULTS, FILES, LANES, DAYS, CLASSES, WEIGHTS, PRESENCE)
