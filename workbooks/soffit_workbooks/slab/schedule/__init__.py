"""A slab's DXF drawing, and the shared sheets for its bar schedule and cutting list."""

from soffit_workbooks.rebar import write_schedule

__all__ = ["write_schedule"]
