"""The steps from fck and fyk to design strengths, worded alike in every calc."""

from soffit.eurocode import bending, materials
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.national import live_parameters


class MaterialSteps:
    """Each method adds its row to the sheet, and returns the cell.

    `standard` goes before each clause, on a sheet that does not say whose clauses they are.
    """

    def __init__(self, book: CalcBook, sheet: CalcSheet, standard: str = "") -> None:
        self._sheet, self._standard = sheet, standard
        self._fck, self._fyk, self._p = book.input("fck"), book.input("fyk"), live_parameters(book)

    def fcd(self) -> Live:
        return self._step(
            "Concrete design strength", "f_cd", materials.fcd(self._fck, self._p), "MPa", "(3.15)"
        )

    def fyd(self) -> Live:
        return self._step(
            "Steel design strength", "f_yd", materials.fyd(self._fyk, self._p), "MPa", "3.2.7(2)"
        )

    def fctm(self) -> Live:
        return self._step("Mean tensile strength", "f_ctm", materials.fctm(self._fck), "MPa", "Table 3.1")

    def ecm(self) -> Live:
        return self._step("Secant modulus", "E_cm", materials.ecm(self._fck), "MPa", "Table 3.1", digits=0)

    def stress_block(self, fyd: Live) -> Live:
        """Four rows, which end in the greatest depth of the neutral axis over d."""
        fck = self._fck
        self._step("Depth of the stress block, over xu", "λ", materials.block_depth(fck), "", "3.1.7(3)")
        self._step("Its stress, over fcd", "η", materials.block_strength(fck), "", "3.1.7(3)")
        self._step("Ultimate strain", "ε_cu", materials.eps_cu(fck), "", "Table 3.1", digits=4)
        deepest = bending.depth_ratio_limit(fck, fyd, self._p)
        return self._step("Deepest neutral axis, over d", "ξ_lim", deepest, "", "5.6.3(2)")

    def _step(
        self, text: str, symbol: str, value: Live, unit: str, clause: str, digits: int | None = None
    ) -> Live:
        return self._sheet.step(
            text, symbol, value, unit, f"{self._standard} {clause}".lstrip(), digits=digits
        )
