"""The columns that the tables of checks share. Each takes the step with its symbol from the check."""

from soffit_workbooks.calc.tables import Column

NODE, CASE = Column("Node"), Column("Case")


def in_mm(title: str, symbol: str = "", shows: str = "") -> Column:
    return Column(title, "mm", symbol, digits=0, shows=shows)


def in_kn(title: str, symbol: str) -> Column:
    return Column(title, "kN", symbol, digits=1)


def in_mm2(title: str, symbol: str) -> Column:
    return Column(title, "mm²", symbol, digits=0)


def counted(title: str) -> Column:
    return Column(title, "", "n", digits=0)


BAR, LEAST_GAP = in_mm("Bar", "φ"), in_mm("Least gap", "s_min")
