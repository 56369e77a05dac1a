"""Contact as a load: its forces, their derivatives, and what it remembers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import linalg

from ....numerics.arrays import Floats, Ints, dot, scatter
from ....numerics.lazy import cached_property
from ....surface.obstacle import Obstacle
from ...wall.body import Body
from ..base import Action, Applied, Followed
from .doubts import excess, penetration, tear
from .gaps import Gaps, ramp, ramp_about
from .rolling import rolled
from .setting import Setting
from .thinned import POKING, ROLLING, thinned
from .tracking import Track

# A rigid motion counts as stopped when this much of it runs along the obstacle's normals.
_BLOCKED = 0.05


@dataclass(frozen=True, eq=False)
class Contact:
    """The obstacle travels by `move`. Where it overlaps the part at rest, it grows to its size."""

    touches = True
    vertices: Ints
    obstacle: Obstacle
    move: Floats = field(default_factory=lambda: np.zeros(3))
    inside: bool = False  # the obstacle is a mould
    warnings: tuple[str, ...] = ()  # about the obstacle's file

    def on(self, body: Body) -> Applied:
        given = self.vertices, self.obstacle, self.move, self.inside, self.warnings
        return _Touching(Setting(body, *given))


class _Touching(Applied):
    """Its forces are right near the shape that it was last followed to."""

    bears = touches = True

    def __init__(self, setting: Setting, track: Track | None = None) -> None:
        self.setting, self._track = setting, track

    @cached_property
    def _at_rest(self) -> tuple[Track, Floats]:
        return Track.at_rest(self.setting)

    @property
    def track(self) -> Track:
        return self._track or self._at_rest[0]

    def among(self, loads: Sequence[Applied]) -> Applied:
        return _Touching(replace(self.setting, pushed=not all(load.bears for load in loads)))

    def follow(
        self, displacement: Floats, fraction: float, hint: Floats | None, thorough: bool
    ) -> Followed:
        if hint is None:
            hint = self._no_hints if self._track else self._at_rest[1]
        track, hint, changed = self.track.moved_to(displacement, fraction, hint, thorough)
        return Followed(_Touching(self.setting, track), hint, changed)

    def inherit(self, old: Applied, hint: Floats | None, displacement: Floats) -> Followed:
        assert isinstance(old, _Touching) and hint is not None
        track, hint = old.track.onto(self.setting, displacement, hint)
        return Followed(_Touching(self.setting, track), hint)

    @property
    def _no_hints(self) -> Floats:
        return np.zeros(self.track.seats.used.size + len(self.track.pokes))

    def _gaps(self, displacement: Floats, fraction: float) -> list[tuple[Gaps, Floats, Ints]]:
        """For the seats and for the pokes: the gaps, their springs, and their rows among hints."""
        track, setting = self.track, self.setting
        points = setting.points(displacement, fraction, track.overlap)
        slots = track.seats.bears
        seats = rolled(track.seats.gaps(points), track.seats.normal[slots], setting.skin, points)
        seats = thinned(seats, seats.points[:, :1], track.seats.gaps, setting.skin, points, ROLLING)

        def pokes_at(places: Floats) -> Gaps:
            return track.pokes.at(places).gaps()

        pokes = thinned(
            pokes_at(points), track.pokes.points, pokes_at, setting.skin, points, POKING
        )
        poked = slots.size + np.arange(len(track.pokes))
        return [
            (seats, setting.springs[seats.points[:, 0]], np.flatnonzero(slots)),
            (pokes, track.springs_of(track.pokes), poked),
        ]

    def act(self, displacement: Floats, fraction: float) -> Action:
        return self.linearise(displacement, fraction, None, False)

    def linearise(
        self, displacement: Floats, fraction: float, hint: Floats | None, definite: bool
    ) -> Action:
        skin, hints = self.setting.skin, self._no_hints if hint is None else hint
        force, pairs, blocks, lines = np.zeros_like(skin.rest), [], [], []
        for gaps, springs, rows in self._gaps(displacement, fraction):
            value, slope = ramp_about(-gaps.gap, hints[rows], self.setting.scales.onset)
            expected = value if hint is None else hints[rows]
            on = slope > 0
            value[(hints[rows] == self.setting.scales.first_touch) & (value < 0)] = 0
            gaps, springs, value, slope = gaps[on], springs[on], value[on], slope[on]
            force += scatter(
                gaps.points, (springs * value)[:, None, None] * gaps.gradient, len(force)
            )
            block = np.einsum("k,kci,kdj->kcdij", springs * slope, gaps.gradient, gaps.gradient)
            if not definite:
                block -= (springs * expected[on])[:, None, None, None, None] * gaps.hessian
            ends = np.broadcast_arrays(gaps.points[:, :, None], gaps.points[:, None])
            pairs.append(np.stack(ends, axis=-1).reshape(-1, 2))
            blocks.append(block.reshape(-1, 3, 3))
            lines.append((rows[on], gaps, value, slope))

        def predict(step: Floats) -> Floats:
            result, moved = np.zeros_like(hints), skin.at(step)
            for rows, gaps, value, slope in lines:
                result[rows] = value - slope * dot(gaps.gradient, moved[gaps.points]).sum(axis=1)
            return result

        coupling = skin.nodal_blocks(np.concatenate(pairs), np.concatenate(blocks))
        return Action(
            skin.to_nodes(force),
            coupling=coupling,
            lets_go=bool((hints < 0).any()),
            predict=predict,
        )

    def rest_gradient(self, displacement: Floats, weights: Floats) -> Floats:
        setting, skin = self.setting, self.setting.skin
        seats = self._gaps(displacement, 1.0)[0][0]
        point, value = seats.points[:, 0], ramp(-seats.gap, setting.scales.onset)[0]
        work = value * dot(seats.gradient, skin.at(weights)[seats.points]).sum(axis=1)
        by_spring = np.bincount(skin.nodes[point], work, len(weights))
        result = setting.patch.weights_gradient(by_spring, setting.penalty)
        return result - self.act(displacement, 1.0).coupled(weights)

    def lets_pass(self, motions: Floats) -> Floats:
        """Those that slide along the obstacle, and those that slide the wall within itself."""
        skin = self.setting.skin
        moved = motions[skin.nodes, :3] + skin.levels[:, None, None] * motions[skin.nodes, 3:]
        along_obstacle = _sliding(moved, self.track.seats.normal[:, 0])
        along_wall = _sliding(moved[skin.faces].mean(axis=1), skin.mesh.face_normals)
        others: Floats = along_wall - along_obstacle @ (along_obstacle.T @ along_wall)
        shares, mixes = linalg.eigh(others @ others.T)
        return np.hstack([along_obstacle, mixes[:, shares > 0.5]])

    def tear(self, displacement: Floats, fraction: float) -> str | None:
        return tear(self.track, displacement, fraction)

    def doubts(
        self, displacement: Floats, fraction: float, strain_energy: float, pushing: float
    ) -> list[str]:
        setting, found = self.setting, self._gaps(displacement, fraction)
        nodes = np.concatenate([setting.skin.nodes[gaps.points[:, 0]] for gaps, _, _ in found])
        depths = np.concatenate([np.maximum(-gaps.gap, 0) for gaps, _, _ in found])
        springs = np.concatenate([springs for _, springs, _ in found])
        forces = springs * ramp(depths, setting.scales.onset)[0]
        doubts = [
            *setting.warnings,
            *self.track.doubts,
            *penetration(self.track, displacement, fraction, nodes, depths),
        ]
        if depths.max(initial=0) > setting.scales.onset:
            doubts += excess(setting.body.rest[nodes, :3], forces, depths, strain_energy, pushing)
        if fraction == 1 and not depths.any() and self.track.pressed:
            doubts.append(
                f"The part has come free of the obstacle, after {self.track.pressed:.0%} of the "
                "load. The stresses and the safety factor are those of the end, and leave out how "
                "far it was bent on the way. To check that, simulate that share of the load or "
                "the movement."
            )
        elif fraction == 1 and not depths.any() and (setting.move.any() or not strain_energy):
            doubts.append(
                "The obstacle does not touch the part at the full load, and exerts no force. "
                "Check where it starts, how far it moves, and the unit of its mesh."
            )
        return doubts


def _sliding(moved: Floats, normals: Floats) -> Floats:
    """The mixes of motions (k, 3, r) that hardly run along the normals."""
    across = np.einsum("ni,nir->nr", normals, moved)
    squares, mixes = linalg.eigh(across.T @ across / len(across))
    return mixes[:, squares < _BLOCKED**2]
