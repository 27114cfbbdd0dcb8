"""What the trough's calc rests on."""

from soffit.eurocode import Parameters
from soffit.trough.loads import OWN_TRAIN, Loading
from soffit.trough.model import Bridge
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.trough.verification_sheet import describe_mesh

_MODELS = {
    "beam": "One beam has the whole section. The girders share its forces by the lever rule.",
    "grillage": "Each girder is a beam with half the section's area and bending stiffness and its own torsion "
    "constant. The slab is cross-beams, one at each row of nodes, joined to the girders by rigid links. "
    "The girders' forces in plan are those of the combined model.",
    "combined": "The girders are beams and the slab is MITC4 shells, joined by rigid links.",
    "shell": "Girders and slab are MITC4 shells that meet on the girders' axes. Bending and shear come from a "
    "model with the true overall height (UA); torsion and the slab's moments from one with the true girder (UB).",
}
_BEARINGS = {"BC2": "at the girders' centroids", "BC5": "at the girders' undersides", "U": "at slab level"}
_TRAINS = {
    "LM71": "LM71: four 250 kN axles at 1.6 m, and 80 kN/m from 0.8 m beyond them. Times α, Φ and γQ.",
    "SW/0": "SW/0: two 15 m lengths of 133 kN/m, 5.3 m apart. Times α, Φ and γQ.",
    "SW/2": "SW/2: two 25 m lengths of 150 kN/m, 7 m apart. Times Φ and its own γQ.",
    OWN_TRAIN: "The own train, as on the sheet Traffic, runs both ways. Times α, Φ and γQ.",
}
_COMBINATIONS = {
    "6.10": "Ultimate forces are combined by EN 1990 (6.10).",
    "6.10a/b": "Each ultimate force is the worse of EN 1990 (6.10a) and (6.10b), and the forces that act with it take "
    "the factors of the same expression. In (6.10a) every train is multiplied by ψ0, and so is SW/2.",
}


def add_basis(book: CalcBook, bridge: Bridge, loading: Loading, p: Parameters) -> None:
    whole = (
        "SW/0, SW/2 and an own train without line load are kept whole. "
        if loading.traffic.whole_trains
        else ""
    )
    factor = (
        f"The girders' shells have a shear factor of {bridge.shear_factor:.3g}; with 5/6 they twist as Saint-Venant's "
        "theory says, and with 1 they are about 10 % stiffer and attract more torsion. "
    ) * bridge.has_shell_girders
    book.basis(
        "Method",
        f"Linear elastic analysis with {describe_mesh(bridge)}. {_MODELS[bridge.model]} {factor}The bearings are rigid "
        f"points {_BEARINGS[bridge.support]} (support {bridge.support}).",
        "Section forces are sums of nodal forces on a cut. Each train is placed exactly, not in steps, on the "
        f"influence line of each force at each section. Loads that would relieve are left off. {whole}"
        "The structure, the track and the ballast are each factored up or down, on all spans together. "
        + _COMBINATIONS[p.combination],
        "A girder is designed as a rectangle for the forces in its half of the section, and for its own torsion and "
        "forces in plan. The worst of each are taken to act together, with no reduction near supports "
        "and no help from the compression chord. The torsion is that of full compatibility with the slab, and takes "
        "the girders' dynamic factor.",
        "A girder's torsion and its shear in plan are constant within an element. For design they are extrapolated "
        "to each support from the three nearest elements.",
        "The load that the slab hangs on a girder is the larger of the model's and the lever rule's, averaged "
        "with a triangular weight as long as the slab is wide. Within one girder height of a support it is "
        "taken as it is at that distance.",
    )
    book.basis("Trains", *(_TRAINS[name] for name in loading.traffic.trains()))
    book.basis(
        "Supports",
        "Both girders are held vertically at every support.",
        header=("Support", "x [m]", "Held along", "Held across", "Held against twist"),
        rows=[
            (str(number), f"{x:g}", *("yes" if held else "no" for held in holds))
            for number, (x, holds) in enumerate(zip(bridge.support_x, bridge.holds, strict=True), 1)
        ],
    )
    book.basis(
        "Signs",
        "x runs from the first support; right and left are seen looking along x. Sagging and tension are positive, "
        "V = dM/dx, and torsion is right-handed about x on the face that looks along x.",
    )
    book.basis(
        "Limits",
        "The bridge is straight, square to its supports, of constant section, and carries one track.",
    )
    book.basis(
        "Sources",
        "K. Lundin and A. Magnander, master's thesis 2012:106, Chalmers. It prints the girder's torsion constant as "
        "0.449 m⁴ and ran its grillage with 0.499; the formula gives 0.527.",
        "EN 1992-1-1:2004, EN 1991-2:2003 section 6 and EN 1990 annex A2. The rules were not checked "
        "against the standards' own text: compare them with your copy and its national annex.",
    )
