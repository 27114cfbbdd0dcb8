"""The Summary sheet: title block, one verdict, what governs, warnings and the key picture."""

from collections.abc import Iterator, Sequence

from soffit import __version__
from soffit.checks import FAILS, NOT_CHECKED, OK, WAIVED, Waiver
from soffit.checks.verdicts import overall_verdict
from soffit.governing import governing
from soffit_workbooks.calc.book import CHECK_LIST, SUMMARY, CalcBook
from soffit_workbooks.calc.ledger import STALE_NAME, UTILISATION_FORMAT, ShownCheck
from soffit_workbooks.calc.record import EDITED_CELL
from soffit_workbooks.calc.tables import VERDICT_WIDTH, joined
from soffit_workbooks.inputs.form import TITLE_BLOCK
from soffit_workbooks.xlsx.measure import fitted
from soffit_workbooks.xlsx.page import Cell, Page, Range
from soffit_workbooks.xlsx.styles import OUT_OF_DATE

INCOMPLETE = "INCOMPLETE: something is not checked"
NO_CHECKS = "Results only: no checks are made"
SIGNATURE_LAPSED = "Not valid: an input was edited after the run. Run again, then check the new calc."

# Verifying finds these in a calc of any release, so they stay as they are.
VERSION_CELL = Range(SUMMARY, len(TITLE_BLOCK.fields) + 1, 1)
VERDICT_CELL = Range(SUMMARY, VERSION_CELL.row + 2, 0)
CHECKS_HEADING, RESULTS_HEADING = "Governing checks", "Results"

_VERDICT_COLUMN = 2
_RANGES_PER_LINE = 55  # keeps a line's formula within Excel's 8,192 characters


def verdict(checks: Sequence[ShownCheck]) -> str:
    """The engine's verdict, as the Summary words it."""
    found = overall_verdict(check.verdict for check in checks)
    return found if found in (OK, FAILS) else INCOMPLETE if checks else NO_CHECKS


def waiver_lines(book: CalcBook) -> list[str]:
    """Each waiver with its reference, and with what Soffit found for the checks that it covers."""
    return [
        _waiver_line(waiver, book.checks)
        for waiver in (book.ledger.result.waivers if book.ledger.result else ())
    ]


def _waiver_line(waiver: Waiver, checks: Sequence[ShownCheck]) -> str:
    named = {check.id for check in waiver.covered([shown.check for shown in checks])}
    covered = [shown for shown in checks if shown.id in named]
    worst = _worst(covered)
    what = covered[0].id if len(covered) == 1 else f"{waiver.check} ({len(covered)} checks)"
    own = worst.own_verdict + ("" if worst.utilisation is None else f" at {worst.utilisation:.3f}")
    return f"Checked elsewhere: {what}. Reference: {waiver.reference}. Soffit's own result when run: {own}."


def summary_page(book: CalcBook) -> Page:
    page = Page(SUMMARY, min_widths={0: 310, 1: 100, _VERDICT_COLUMN: VERDICT_WIDTH, 3: 420})
    page.max_widths.update(page.min_widths)
    page.line(book.title, "title")
    _title_block(page, book)
    page.gap()
    banner = page.append(Cell(verdict(book.checks), "banner", wide=True))
    page.verdicts.append(Range(SUMMARY, banner, 0))
    for line in waiver_lines(book):
        page.line(line, "warning")
    page.cells[banner, 0].formula = f'=IF({STALE_NAME},"{OUT_OF_DATE}",{_governing(page, book.checks)})'
    if book.results:
        page.heading(RESULTS_HEADING)
    for result in book.results:
        cell = book.ledger.cell(result.value, SUMMARY, digits=result.digits, solved=True)
        cell.wide = isinstance(cell.value, str) and not result.unit
        page.append(Cell(result.label), cell, None if cell.wide else Cell(result.unit, wide=True))
    for title, lines, style in (
        ("Warnings", book.warnings, "warning"),
        ("Not checked by this kind of calc", list(dict.fromkeys(book.exclusions)), "body"),
    ):
        if lines:
            page.heading(title)
        for line in lines:
            page.line(f"• {line}", style)
    for figure in book.key_figures:
        page.figure(fitted(figure, page))
    return page


def _title_block(page: Page, book: CalcBook) -> None:
    # A signature, and the date that goes with it, hold only for the inputs that were run.
    lapsed = f'AND(checked_by<>"",{EDITED_CELL.address(fixed=True)})'
    instead = {"checked_by": SIGNATURE_LAPSED, "calc_date": book.stamp.run_on}
    for entry in TITLE_BLOCK.fields:
        blank = book.stamp.run_on if entry.name == "calc_date" else ""
        formula = f'IF({entry.name}="","{blank}",{entry.name})'
        if entry.name in instead:
            formula = f'IF({lapsed},"{instead[entry.name]}",{formula})'
        value = Cell(book.inputs[entry.name] or blank, formula=f"={formula}", wide=True)
        if entry.name == "calc_date":
            value.number_format = "yyyy-mm-dd"  # A date that is pasted in arrives as a number.
        row = page.append(Cell(entry.label, "label"), value)
        # A signature typed over this formula would never lapse.
        advice = f'Fill in "{entry.label}" on the Input sheet. This cell follows it.'
        rule = {"validate": "custom", "value": "=1=0", "ignore_blank": False, "error_title": "Soffit"}
        page.validations.append(
            (Range(SUMMARY, row, 1), {**rule, "input_message": advice, "error_message": advice})
        )
    page.append(Cell("Soffit version", "label"), Cell(__version__, wide=True))


def _governing(page: Page, checks: Sequence[ShownCheck]) -> str:
    """A line for each topic. Returns the formula that makes one verdict of them."""
    if not checks:
        return f'"{NO_CHECKS}"'
    page.heading(CHECKS_HEADING)
    titles = Cell("Check", "header"), Cell("Utilisation", "header number"), Cell("Verdict", "header")
    top = page.append(*titles, Cell("Governing when run", "header"), with_next=True) + 1
    topics = list(_topics(checks))
    for topic, members in topics:
        page.append(
            Cell(topic), _utilisation(members), _topic_verdict(members), Cell(_where(members), "help")
        )
    lines = Range(SUMMARY, top, _VERDICT_COLUMN, page.row - top)
    page.verdicts.append(lines)
    if all(check.waiver for check in checks):
        return f'"{INCOMPLETE}"'
    return _combined([lines], sum(not all(c.waiver for c in members) for _, members in topics), INCOMPLETE)


def _topics(checks: Sequence[ShownCheck]) -> Iterator[tuple[str, list[ShownCheck]]]:
    topics: dict[str, list[ShownCheck]] = {}
    for check in checks:
        topics.setdefault(check.topic + f", {WAIVED}" * bool(check.waiver), []).append(check)
    for topic, members in topics.items():
        parts = [members]
        while any(map(_is_scattered, parts)):
            parts = [
                half for part in parts for half in (part[: len(part) // 2], part[len(part) // 2 :]) if half
            ]
        for index, part in enumerate(parts):
            yield topic if len(parts) == 1 else f"{topic} (part {index + 1})", part


def _is_scattered(checks: list[ShownCheck]) -> bool:
    verdicts = joined(check.verdict_cell for check in checks)
    utilisations = joined(check.utilisation_cell for check in checks if check.utilisation_cell)
    return len(verdicts) > _RANGES_PER_LINE or len(utilisations) > 2 * _RANGES_PER_LINE


def _count(cells: Range, word: str) -> str:
    address = cells.address(SUMMARY)
    return f'COUNTIF({address},"{word}")' if cells.rows > 1 else f'IF({address}="{word}",1,0)'


def _combined(ranges: Sequence[Range], count: int, otherwise: str) -> str:
    fails, passes = ("+".join(_count(cells, word) for cells in ranges) for word in (FAILS, OK))
    return f'IF({fails}>0,"{FAILS}",IF({passes}={count},"{OK}","{otherwise}"))'


def _topic_verdict(members: list[ShownCheck]) -> Cell:
    if members[0].waiver:
        value, formula = WAIVED, f'"{WAIVED}"'
    else:
        value = verdict(members).replace(INCOMPLETE, NOT_CHECKED)
        formula = _combined(joined(check.verdict_cell for check in members), len(members), NOT_CHECKED)
    return Cell(value, "verdict", f'=IF({STALE_NAME},"{OUT_OF_DATE}",{formula})')


def _utilisation(members: list[ShownCheck]) -> Cell:
    numbers = [check.utilisation for check in members if check.utilisation is not None]
    if not numbers:
        return Cell(None)
    ranges = joined(check.utilisation_cell for check in members if check.utilisation_cell)
    return Cell(
        max(numbers), "number", f"=MAX({','.join(r.address(SUMMARY) for r in ranges)})", UTILISATION_FORMAT
    )


def _worst(members: list[ShownCheck]) -> ShownCheck:
    found = {check.own_verdict for check in members}
    worst = next(word for word in (FAILS, NOT_CHECKED, OK) if word in found)
    return governing(
        (c for c in members if c.own_verdict == worst), lambda c: c.utilisation or 0.0, scale=1.0
    )


def _where(members: list[ShownCheck]) -> str:
    """The governing check's place. One that does not hold also gives its cause or remedy, and its id."""
    worst = _worst(members)
    place = f"{worst.verdict_cell.sheet}, row {worst.verdict_cell.row + 1}"
    named = place if worst.description == worst.topic else f"{worst.description} ({place})"
    if worst.own_verdict == OK:
        return named
    remark = (worst.why_not_checked or worst.advice).rstrip(".")
    return f"{named}{': ' if remark else ''}{remark}. Id: {worst.id}"


def check_list_page(book: CalcBook) -> Page:
    """Every check's id, with its live outcome. It is hidden, since it would add pages to the print."""
    page = Page(CHECK_LIST, hidden=True, max_widths={2: 420})
    titles = ("Id", "Topic", "Description", "Utilisation", "Verdict", "Cell")
    page.headers.append(page.append(*(Cell(title, "header") for title in titles)))
    for check in book.checks:
        used = check.utilisation_cell
        page.append(
            *map(Cell, (check.id, check.topic, check.description)),
            Cell(check.utilisation or 0.0, "number", f"={used.address()}", UTILISATION_FORMAT)
            if used and check.utilisation is not None
            else Cell(None),
            Cell(check.verdict, "verdict", f"={check.verdict_cell.address()}"),
            Cell(check.verdict_cell.address(), "help"),
        )
    return page
