"""The DXF drawing of a slab's scheduled bars."""
