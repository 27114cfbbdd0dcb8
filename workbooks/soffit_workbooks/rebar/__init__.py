"""The sheets that schedule the bars of any member: the bar schedule, the cutting list and their totals."""

from soffit_workbooks.rebar.sheets import write_schedule

__all__ = ["write_schedule"]
