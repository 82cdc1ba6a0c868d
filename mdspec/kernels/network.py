"""A plane network of nodes joined by linear links that carry only force along themselves."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdspec.kernels import KernelError

Array = NDArray[np.float64]

SINGULAR = 1e-7  # the least singular value of a rigid network's direction cosines
ROUNDING = 1e-10  # of the largest value of its kind: anything smaller is zero
OUTPUTS = ("loose", "forces", "moves_x", "moves_y", "reactions_x", "reactions_y")


def solve(
    x: list[float],
    y: list[float],
    starts: list[float],
    ends: list[float],
    pinned: list[float],
    sliding: list[float],
    normals: list[float],
    loads_x: list[float],
    loads_y: list[float],
    stiffnesses: list[float] | None,
    growths: list[float] | None,
) -> dict[str, Any]:
    """Link forces, node movements and reactions, for small movements. Nodes are numbered from 1.

    A `sliding` node is held only along its angle in `normals`. If the network is not rigid, `loose` is the node
    that moves most, and nothing else is known. Statics alone gives the forces of a determinate network.
    """
    result: dict[str, Any] = dict.fromkeys(OUTPUTS)
    stretch = _stretch_matrix(np.column_stack([x, y]), starts, ends)
    if stretch is None:
        return result
    freedoms = _freedoms(len(x), pinned, dict(zip(sliding, normals, strict=True)))
    compatibility = stretch @ freedoms
    links, unknowns = compatibility.shape
    if unknowns:
        _, singular, modes = np.linalg.svd(compatibility)
        if links < unknowns or singular[-1] < SINGULAR:
            movement = np.hypot(*(freedoms @ modes[-1]).reshape(-1, 2).T)
            return result | {"loose": int(np.argmax(np.round(movement, 9))) + 1}

    loads = np.column_stack([loads_x, loads_y]).ravel()
    scale = float(np.abs(loads).max())
    moves = None
    if links == unknowns:
        forces = np.linalg.solve(compatibility.T, freedoms.T @ loads)
        if stiffnesses is not None and growths is not None:
            moves = freedoms @ np.linalg.solve(compatibility, forces / stiffnesses + growths)
    elif stiffnesses is not None and growths is not None:
        rates, locked = np.array(stiffnesses), np.multiply(stiffnesses, growths)
        if rates.max() > 1e10 * rates.min():
            raise KernelError("The stiffnesses differ by more than ten powers of ten, which is too much to solve")
        matrix = compatibility.T @ (rates[:, None] * compatibility)
        moves = freedoms @ np.linalg.solve(matrix, freedoms.T @ loads + compatibility.T @ locked)
        forces = rates * (stretch @ moves) - locked
        scale = max(scale, float(np.abs(locked).max()))
    else:
        return result

    reactions = _tidy(stretch.T @ forces - loads, scale)
    result |= {"forces": _tidy(forces, scale), "reactions_x": reactions[::2], "reactions_y": reactions[1::2]}
    if moves is not None:
        tidy = _tidy(moves)
        result |= {"moves_x": tidy[::2], "moves_y": tidy[1::2]}
    return result


def _stretch_matrix(nodes: Array, starts: list[float], ends: list[float]) -> Array | None:
    """Each link's elongation per movement of the nodes; None if there is no link, or one has no length."""
    matrix = np.zeros((len(starts), len(nodes), 2))
    for row, start, end in zip(matrix, starts, ends, strict=True):
        first, last = round(start) - 1, round(end) - 1
        along = nodes[last] - nodes[first]
        length = np.hypot(*along)
        if length == 0:
            return None
        row[first], row[last] = -along / length, along / length
    return matrix.reshape(len(starts), -1) if starts else None


def _freedoms(count: int, pinned: list[float], normals: dict[float, float]) -> Array:
    """A column for each unit movement that the supports leave free."""
    columns = []
    for node in range(1, count + 1):
        if node in pinned:
            continue
        directions = [(-np.sin(normals[node]), np.cos(normals[node]))] if node in normals else [(1, 0), (0, 1)]
        for direction in directions:
            column = np.zeros((count, 2))
            column[node - 1] = direction
            columns.append(column.ravel())
    return np.array(columns).reshape(len(columns), 2 * count).T


def _tidy(values: Array, scale: float = 0.0) -> list[float]:
    limit = ROUNDING * max(scale, float(np.abs(values).max()))
    return [float(value) if abs(value) > limit else 0.0 for value in values]
