"""The look of every workbook."""

from typing import Any

from soffit.checks import FAILS, OK

INK, MUTED, ACCENT, RULE = "#1A1A1A", "#595959", "#1F3A5F", "#D0D5DB"
RED, GREEN, AMBER = "#B3141C", "#1B6B34", "#8A5A00"
# Okabe and Ito's colours, which stay apart for colour-blind readers, then darker ones.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#7F7F7F", "#6A3D9A")

OUT_OF_DATE = "out of date: run again"

_BASE = {"font_name": "Calibri", "font_size": 10, "font_color": INK, "valign": "top"}
_ROW = {**_BASE, "bottom": 1, "bottom_color": RULE, "text_wrap": True}
_TEXT = {**_ROW, "align": "left", "indent": 1}
_NUMBER = {**_ROW, "align": "right", "indent": 1}
_HEAD = {"bold": True, "bg_color": ACCENT, "font_color": "#FFFFFF", "valign": "bottom"}
_INPUT = {"font_color": "#0B3FBF", "bg_color": "#FFF9E0", "border": 1, "border_color": RULE}
_SOLVED = {"italic": True, "bg_color": "#EEF1F5"}

STYLES: dict[str, dict[str, Any]] = {
    "title": {**_BASE, "font_size": 15, "bold": True, "font_color": ACCENT, "text_wrap": True},
    "heading": {**_BASE, "font_size": 11, "bold": True, "font_color": ACCENT, "text_wrap": True},
    "note": {**_BASE, "font_color": MUTED, "text_wrap": True},
    "running head": {**_BASE, "font_color": MUTED, "text_wrap": True, "align": "right"},
    "body": {**_BASE, "text_wrap": True},
    "warning": {**_BASE, "font_color": AMBER, "text_wrap": True},
    "header": {**_TEXT, **_HEAD},
    "header number": {**_NUMBER, **_HEAD},
    "text": _TEXT,
    "label": {**_TEXT, "bold": True},
    "help": {**_TEXT, "font_color": MUTED},
    "number": _NUMBER,
    "solved": {**_NUMBER, **_SOLVED},
    "input": {**_NUMBER, **_INPUT},
    "input text": {**_TEXT, **_INPUT},
    "verdict": {**_TEXT, "bold": True},
    "banner": {**_BASE, "font_size": 15, "bold": True, "align": "center", "text_wrap": True, "border": 1},
    "plain": {},
}

# By how a verdict starts. Only OK is ever green.
VERDICT_COLOURS = {
    OK: {"font_color": GREEN, "bg_color": "#E2F2E6"},
    FAILS: {"font_color": "#FFFFFF", "bg_color": RED},
    "": {"font_color": AMBER, "bg_color": "#FFF0C8"},
}
