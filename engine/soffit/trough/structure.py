"""The half bridge, assembled and factored once, and the raw forces that loads cause in it. kN and m.

A force is six components: along x, y and z, and then about them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from soffit.errors import InputError, Problem
from soffit.fe.assembly import assemble, element_dofs
from soffit.fe.links import link_matrix
from soffit.fe.solver import NotHeldError, Solver, factorise
from soffit.trough.half import Elements, half_section
from soffit.trough.loads import Strip
from soffit.trough.model import Bridge
from soffit.types import Array, Indices

_STILL_ON_CENTRE_LINE = {1: [1, 3, 5], -1: [0, 2, 4]}
_VALUES_AT_ONCE = 8_000_000  # bounds the memory of the displacements


@dataclass(frozen=True, eq=False)
class HalfForces:
    """The load case is the last index of each array. Forces are taken about the girder's centre of twist.

    - `cuts` is the force that the bridge beyond a cut puts on the part before it. It is indexed by element, by
      end, and by girder or slab.
    - `edge` is the force that the slab puts on the girder at each row.
    - `bending` is the sagging moment across the bridge on each row's share of the length, at each slab point.
    - `reactions` is the force at each support, taken about the bearing.
    - `deflections` is downward. Each row has the girder and then the centre line.
    """

    cuts: Array
    edge: Array
    bending: Array
    reactions: Array
    deflections: Array


class Structure:
    """One of the models beam, grillage, combined, UA and UB, with rows of nodes at `x`."""

    def __init__(self, bridge: Bridge, x: Array) -> None:
        self.bridge, self.x, self.half = bridge, x, half_section(bridge)
        self.support_rows = np.searchsorted(x, bridge.support_x)
        self._size = 6 * len(self.half.nodes)
        self.to_axis = self._resultant(self.half.axis)
        # The bridge is prismatic, so slices of the same length are the same.
        _, first, kinds = np.unique(np.diff(x).round(10), return_index=True, return_inverse=True)
        self._slices = [
            (np.flatnonzero(kinds == kind), self.half.girder_elements(dx), self.half.slab_elements(dx))
            for kind, dx in enumerate(np.diff(x)[first])
        ]

    def solve(self, strip: Strip, along: Array, symmetry: int) -> HalfForces:
        """Solve the symmetric (1) or antisymmetric (-1) part. `along` is the factor on `strip`, by row and case."""
        pattern = self.half.loads(strip, symmetry)
        solver = self._symmetric if symmetry > 0 else self._antisymmetric
        readers = [
            (elements, self._reader(girder, slab, symmetry)) for elements, girder, slab in self._slices
        ]
        rows, joint = len(self.x), self.half.joint
        step = max(1, _VALUES_AT_ONCE // (rows * self._size))
        ends = np.empty((rows - 1, 2, len(readers[0][1]) // 2, along.shape[1]))
        reactions = np.empty((len(self.support_rows), 6, along.shape[1]))
        deflections = np.empty((rows, 2, along.shape[1]))
        for start in range(0, along.shape[1], step):
            cases = slice(start, start + step)
            loads = (along[:, None, cases] * pattern.sum(axis=0).reshape(-1, 1)).reshape(
                rows * self._size, -1
            )
            u = solver.solve(loads)
            held = solver.reactions(u, loads).reshape(rows, self._size, -1)[self.support_rows, 6 * joint :]
            reactions[..., cases] = self._resultant(self.half.nodes[self.half.bearing])[:, 6 * joint :] @ held
            u = u.reshape(rows, self._size, -1)
            deflections[..., cases] = -u[:, [6 * self.half.bearing + 2, 2]]
            for elements, reader in readers:
                read = reader[:, : self._size] @ u[elements] + reader[:, self._size :] @ u[elements + 1]
                ends[elements, ..., cases] = read.reshape(len(elements), *ends.shape[1:3], -1)

        cuts = ends[:, :, :12].reshape(rows - 1, 2, 2, 6, -1) * np.array([-1, 1]).reshape(2, 1, 1, 1)
        summed = np.zeros((rows, ends.shape[2] - 12, along.shape[1]))
        summed[:-1] = ends[:, 0, 12:]
        summed[1:] += ends[:, 1, 12:]
        direct = self.to_axis[:, 6 * joint : 6 * joint + 6] @ pattern[1, joint]
        edge = direct[:, None] * along[:, None] - summed[:, :6]
        return HalfForces(cuts, edge, summed[:, 6:], reactions, deflections)

    @cached_property
    def _stiffness(self) -> sparse.csr_array:
        entries = []
        for elements, girder, slab in self._slices:
            one = (self._assemble(girder) + self._assemble(slab)).tocoo()
            shift = (self._size * elements[:, None]).astype(np.int32)
            entries.append((np.tile(one.data, len(elements)), one.row + shift, one.col + shift))
        values, rows, columns = (np.concatenate(part, axis=None) for part in zip(*entries, strict=True))
        return sparse.coo_array((values, (rows, columns)), shape=(len(self.x) * self._size,) * 2).tocsr()

    @cached_property
    def _symmetric(self) -> Solver:
        return self._factorise(1)

    @cached_property
    def _antisymmetric(self) -> Solver:
        return self._factorise(-1)

    def _factorise(self, symmetry: int) -> Solver:
        half, rows = self.half, self.support_rows
        held = np.zeros((len(self.x), len(half.nodes), 6), bool)
        holds = self.bridge.holds
        if self.bridge.model == "beam":
            holds[:, 1:] = True  # no slab steadies it, and it carries no load that these would resist
        else:
            held[:, 0, _STILL_ON_CENTRE_LINE[symmetry]] = True
        held[rows, half.bearing, :3] = np.c_[holds[:, :2], np.ones(len(rows), bool)]
        held[rows, half.joint :, 3] = holds[:, 2:]
        # Unfolded, the section is one line of nodes, which suits the solver's ordering.
        unfolded = np.stack(np.meshgrid(self.x, np.arange(len(half.nodes)) * 1e-4, indexing="ij"), axis=-1)
        try:
            return factorise(self._stiffness, held.ravel(), unfolded.reshape(-1, 2).repeat(6, axis=0))
        except NotHeldError:
            message = "its stiffnesses differ too much to be solved. Use longer elements, or reduce them less"
            raise InputError(Problem("model", message)) from None

    def _assemble(self, elements: Elements) -> sparse.csr_array:
        return assemble(elements.stiffness, element_dofs(elements.cells, 6), 2 * self._size)

    def _resultant(self, point: Array) -> Array:
        """The matrix that sums the forces at a row's nodes about a point."""
        return link_matrix(self.half.nodes - point).reshape(-1, 6).T

    def _reader(self, girder: Elements, slab: Elements, symmetry: int) -> Array:
        """The matrix that turns a slice's displacements into the forces at both its ends.

        These are the forces on the girder, on the slab and on the slab's edge, and the moments across the slab.
        """
        half, size = self.half, self._size
        in_girder, in_slab = self._assemble(girder), self._assemble(slab)
        at_joint = np.arange(size) // 6 == half.joint
        through_cut = np.full(size, self.bridge.model != "grillage")
        through_cut[_STILL_ON_CENTRE_LINE[symmetry]] = False  # the other half cancels these
        about_edge = self._resultant(half.slab[-1])[3] * at_joint
        readers = []
        for end in (0, 1):
            rows = slice(end * size, (end + 1) * size)
            readers += [
                self.to_axis @ in_girder[rows],
                (self.to_axis * through_cut) @ in_slab[rows],
                (self.to_axis * at_joint) @ in_slab[rows],
                self._inner_moments(slab, end),
                -about_edge[None] @ in_slab[rows],
            ]
        return np.concatenate(readers)

    def _inner_moments(self, slab: Elements, end: int) -> Array:
        """The moment about x on each slab element at its node nearest the centre line."""
        strips = np.arange(self.half.joint)
        inner_side = slab.cells[:, : slab.cells.shape[1] // 2]
        element, corner = np.nonzero(inner_side // len(self.half.nodes) == end)
        dofs: Indices = element_dofs(slab.cells, 6)[element]
        reader = np.zeros((len(strips), 2 * self._size))
        reader[strips[:, None], dofs] = slab.stiffness[element, 6 * corner + 3]
        return reader
