"""What the deck's calcs rest on."""

from soffit.deck.design.traced import TracedDeck
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.deck.force_sheets import list_factors
from soffit_workbooks.national import list_parameters

_PLATE = (
    "The deck is a linear Reissner-Mindlin plate on two line supports, endless and prismatic along the bridge. It is "
    "solved by a Fourier transform along the bridge and high-order elements across it."
)
_HAND = (
    "A hand method puts the wheel on a transverse beam and divides the beam's moment and shear by a "
    "distribution width. With chalmers, uniform dummy loads on the cantilevers restore the hogging that a "
    "plate has at its supports. The hand methods use the lesser effective depth of the top and bottom bars."
)
_COMPARISON = (
    "Beside a hand method, the plate carries the same wheel, spread at 45° through the surfacing only, and its forces "
    "are not averaged. Its dummy loads put the beam's two points of zero moment where the plate has them, and its "
    "width is the beam's force, with those loads, over its own."
)
_MODEL = (
    "The ends of the bridge, cross-beams and skew are not modelled: near a free end the moments are larger.",
    "An edge beam is centred on the slab's edge and mid-plane. Membrane forces and arching are left out.",
)
_THESIS = (
    "Chalmers master's thesis ACEX30 (2020), which also gathers the other guidelines. Its dummy loads are printed with "
    "one factor x too many, and its B7 cantilever width is a quarter of what B7's equations give. Both are "
    "corrected here."
)


def add_basis(book: CalcBook, deck: TracedDeck | None) -> None:
    if book.inputs["load_width"] != book.inputs["load_length"]:
        book.warn(
            "The wheel is not square. The hand methods take b across the deck, but B7, Trafikverket, BS 8110 and BBK "
            "measure it along the support."
        )
    if deck is None:
        book.basis("Method", _HAND, _PLATE, _COMPARISON)
        book.basis("Assumptions and limits", *_MODEL)
        book.basis("Sources", _THESIS)
        return
    model = deck.model
    moment, shear = (
        f"averaged over {width:g} m along the bridge" if width else "not averaged"
        for width in model.averaging
    )
    start = "d from the face" if model.direct_support else "the face"
    book.basis(
        "Method",
        _PLATE,
        "For every force at every section, the lanes take their most adverse position and numbering, in "
        "steps of 0.05 m. A tandem may stand off the centre of its lane, with its wheels against a kerb or "
        "0.5 m from those of the next tandem (EN 1991-2 4.3.2(5)), and anywhere along it. Distributed "
        "traffic covers only the adverse parts of the influence surface. Load model 2, an own vehicle "
        "and the heavier crowd each act alone.",
        f"Bars resist m ± |mxy|. The ultimate transverse moment is {moment}, and the shear is {shear}.",
        f"Shear is checked from {start} of each support, with no reduction for loads near it. Shear along the "
        "bridge is left to the punching check.",
        "The concrete's weight, the loads on the verges and the surfacing each take their upper or lower factor.",
        _HAND,
        _COMPARISON,
    )
    book.basis(
        "Assumptions and limits",
        *_MODEL,
        "Wheels spread at 45° to the mid-plane of the thinnest slab under the carriageway, and stay between the kerbs.",
        "Support moments are those on the support's centre line, with no reduction for its width.",
        "The bars along the bridge carry local moments only. Add what the bridge as a whole needs.",
        "The slab has no links, and the rules are those of EN 1992-1-1; EN 1992-2 recommends αcc = 0.85.",
    )
    list_factors(book, deck)
    list_parameters(book)
    book.basis("Sources", "EN 1990 with annex A2, EN 1991-1-1, EN 1991-2 and EN 1992-1-1.", _THESIS)


def add_study_basis(book: CalcBook) -> None:
    book.basis(
        "Method",
        _PLATE,
        _HAND,
        _COMPARISON,
        "Every deck has equal cantilevers. The wheel, surfacing, covers, edge beams and plate model are those of the "
        "input sheets. Own coefficients for the dummy loads are not used.",
    )
    book.basis("Assumptions and limits", *_MODEL)
    book.basis("Sources", _THESIS)
