"""The modified Kennedy split-tee model of prying, as Hendrick, Kukreti and Murray (1985) give it.

Equation numbers are theirs. N, mm and MPa; Q, B and Mb are for one bolt.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf, pi, sqrt

from endplate.analytic.core.roots import root
from endplate.analytic.core.working import NoAnswer
from endplate.connection.joint import Bolts
from endplate.connection.units import INCH

REGIMES = ("thick", "intermediate", "thin")
_THICK, _INTERMEDIATE, _THIN = range(3)
_SHEAR = "the plate yields in shear before the prying hinges can form"


def Fyb(bolts: Bolts) -> float:
    """The bolt stress on the gross area: 88 ksi for A325, in proportion to fu for other steels."""
    return bolts.steel.fu * 88 / 120


def Mb(db: float, Fyb: float) -> float:
    """The bolt's bending resistance. The model uses the elastic modulus of the shank."""
    return pi * db**3 * Fyb / 32


def w_net(b: float, db: float) -> float:
    """w', the plate width for one bolt less its hole."""
    return b / 2 - (db + INCH / 16)


def W(b: float, w: float) -> float:
    """The two hinges' widths, reduced for shear, of [3.7] and [3.13]."""
    return 0.85 * b / 2 + 0.80 * w


def a(tp: float, db: float, coefficient: float = 3.682) -> float:
    """[3.3] From the bolt to the prying force. The fit gives inches."""
    distance = (coefficient * (tp / db) ** 3 - 0.085) * INCH
    if distance <= 0:
        least = (0.085 / coefficient) ** (1 / 3)
        raise NoAnswer(
            f"the prying distance a is not positive, since tp/db = {tp / db:.3f} "
            f"is not above {least:.3f}"
        )
    return distance


def S(Fpy: float, shear_stress: float) -> float:
    """The bending stress that von Mises' criterion leaves beside a shear stress."""
    square = Fpy**2 - 3 * shear_stress**2
    if square < -1e-9 * Fpy**2:
        raise NoAnswer(_SHEAR)
    return sqrt(max(square, 0.0))


def t1_approximate(Ff: float, pf: float, b: float, Fpy: float) -> float:
    """[3.5] The thick-plate limit."""
    return sqrt(4.21 * pf * Ff / (b * Fpy))


def t1(Ff: float, pf: float, b: float, Fpy: float) -> float:
    """[3.6] The thick-plate limit, solved in closed form."""
    k, m = 3 * (Ff / b) ** 2, 4 * pf * Ff / b
    return sqrt((k + sqrt(k**2 + 4 * Fpy**2 * m**2)) / (2 * Fpy**2))


def t11_approximate(Ff: float, pf: float, b: float, w: float, Fpy: float, Mb: float) -> float:
    """[3.7] The thin-plate limit."""
    return sqrt(_hinge_demand(Ff, pf, Mb) / (Fpy * W(b, w)))


def t11_pass(t: float, Ff: float, pf: float, b: float, w: float, Fpy: float, Mb: float) -> float:
    """One pass of [3.8] from a trial thickness t, which is where the report's examples stop."""
    return sqrt(_hinge_demand(Ff, pf, Mb) / _hinge_strength(t, Ff, b, w, Fpy))


def t11(Ff: float, pf: float, b: float, w: float, Fpy: float, Mb: float) -> float:
    """[3.8] The thin-plate limit, bracketed because plain iteration can leave the domain."""
    demand = _hinge_demand(Ff, pf, Mb)

    def excess(t: float) -> float:
        return t**2 * _hinge_strength(t, Ff, b, w, Fpy) - demand

    least = sqrt(3) * Ff / (2 * w * Fpy)
    if excess(least) > 0:
        raise NoAnswer("a plate thin enough to hinge at the bolts would yield in shear first")
    return root(excess, least, 2 * least + sqrt(4 * demand / (b * Fpy)))


def shear_limit(w: float, t: float, Fpy: float) -> float:
    """[3.9] The flange force that yields the net section of a plate of thickness t in shear."""
    return 2 * w * t * Fpy / sqrt(3)


def F_limit(tp: float, pf: float, b: float, w: float, Fpy: float, Mb: float) -> float:
    """[3.13] The flange force on one bolt at the thin-plate limit."""
    return (tp**2 * Fpy * W(b, w) + 4 * Mb) / (4 * pf)


def Q_max(tp: float, w: float, a: float, Fpy: float, F: float) -> float:
    """[3.1] The prying force of a thin plate; F is F'."""
    if w <= 0:
        raise NoAnswer("the holes leave the plate no net width")
    return w * tp**2 / (4 * a) * S(Fpy, F / (w * tp))


def M1(tp: float, b: float, Fpy: float, Ff: float) -> float:
    """The hinge moment at the flange for one bolt, in [3.2] and [3.10]."""
    return b * tp**2 / 8 * S(Fpy, Ff / (b * tp))


def _hinge_demand(Ff: float, pf: float, Mb: float) -> float:
    demand = 2 * (Ff * pf - 2 * Mb)
    if demand <= 0:
        raise NoAnswer("at this light load no plate is thin")
    return demand


def _hinge_strength(t: float, Ff: float, b: float, w: float, Fpy: float) -> float:
    return b / 2 * S(Fpy, Ff / (b * t)) + w * S(Fpy, Ff / (2 * w * t))


@dataclass(frozen=True)
class Path:
    """One bolt's force as the flange force Ff grows. It jumps where the regime changes."""

    thick_end: float
    thin_start: float
    end: float  # the equations have no answer beyond this flange force
    reason: str  # why not
    shares: tuple[float, float, float]  # the bolt's share of Ff in each regime
    intermediate_Q: Callable[[float], float]
    Q_max: float

    def regime(self, Ff: float) -> int:
        """An index into REGIMES."""
        if Ff > self.end:
            raise NoAnswer(self.reason)
        if Ff <= self.thick_end:
            return _THICK
        return _INTERMEDIATE if Ff <= self.thin_start else _THIN

    def Q(self, Ff: float) -> float:
        return self._Q(self.regime(Ff), Ff)

    def B(self, Ff: float) -> float:
        """The bolt force, without the floor that pretension sets."""
        return self._B(self.regime(Ff), Ff)

    def reaches(self, bolt_force: float) -> float:
        """The least Ff at which the bolt carries this force."""
        Ff = bolt_force / self.shares[_THICK]
        if Ff <= self.thick_end:
            return Ff
        start, stop = self.thick_end, min(self.thin_start, self.end)
        if start < stop and self._B(_INTERMEDIATE, stop) >= bolt_force:
            if self._B(_INTERMEDIATE, start) >= bolt_force:
                return start
            return root(lambda Ff: self._B(_INTERMEDIATE, Ff) - bolt_force, start, stop)
        Ff = max(self.thin_start, (bolt_force - self.Q_max) / self.shares[_THIN])
        if Ff >= self.end:
            raise NoAnswer(self.reason)
        return Ff

    def _Q(self, regime: int, Ff: float) -> float:
        if regime == _INTERMEDIATE:
            # The equation starts negative, while the bolt's own bending still holds the plate.
            return max(self.intermediate_Q(Ff), 0.0)
        return self.Q_max if regime == _THIN else 0.0

    def _B(self, regime: int, Ff: float) -> float:
        return self.shares[regime] * Ff + self._Q(regime, Ff)


@dataclass(frozen=True)
class Tee:
    """A strip of plate of width b held by one row of two bolts."""

    tp: float
    b: float
    pf: float
    db: float
    Fpy: float
    Fyb: float
    edge: float = inf  # a free edge beyond the bolts, which caps a

    @property
    def w(self) -> float:
        return w_net(self.b, self.db)

    @property
    def Mb(self) -> float:
        return Mb(self.db, self.Fyb)

    @property
    def F_limit(self) -> float:
        return F_limit(self.tp, self.pf, self.b, self.w, self.Fpy, self.Mb)

    def a(self) -> float:
        return min(a(self.tp, self.db), self.edge)

    def Q_max(self, F_max: float = inf) -> float:
        return Q_max(self.tp, self.w, self.a(), self.Fpy, min(self.F_limit, F_max))

    def thick_end(self) -> float:
        """The flange force at which t1 of [3.6] equals tp."""
        return self.b * self.tp**2 * self.Fpy / sqrt(16 * self.pf**2 + 3 * self.tp**2)

    def thin_start(self) -> float:
        """The flange force at which t11 of [3.8] equals tp."""
        tp, b, w, pf, Fpy, Mb = self.tp, self.b, self.w, self.pf, self.Fpy, self.Mb

        def excess(Ff: float) -> float:
            return 2 * (Ff * pf - 2 * Mb) - tp**2 * _hinge_strength(tp, Ff, b, w, Fpy)

        most = shear_limit(w, tp, Fpy)
        if w <= 0 or excess(most) < 0:
            raise NoAnswer(_SHEAR)
        return root(excess, 0.0, most)

    def shear_end(self) -> float:
        """The largest flange force that passes [3.9], with t11 from [3.7]."""
        k = 8 * self.w**2 * self.Fpy / (3 * W(self.b, self.w))
        discriminant = (k * self.pf) ** 2 - 8 * k * self.Mb
        return (k * self.pf + sqrt(discriminant)) / 2 if discriminant > 0 else 0.0


def trace(
    tee: Tee,
    shares: tuple[float, float, float],
    intermediate_Q: Callable[[float, float], float],
    F_max: float = inf,
) -> Path:
    """The path by the exact limits [3.6] and [3.8]. intermediate_Q takes Ff and a."""
    thick_end = end = tee.thick_end()
    thin_start, distance, Q, reason = inf, 0.0, 0.0, ""
    try:
        # `end` moves on with each regime that proves to have an answer.
        distance = tee.a()
        end = max(end, shear_limit(tee.w, tee.tp, tee.Fpy))
        thin_start = end = max(tee.thin_start(), thick_end)
        Q = tee.Q_max(F_max)
        end = max(end, tee.shear_end())
        reason = "the flange force fails the plate in shear, by [3.9]"
    except NoAnswer as error:
        reason = str(error)
    return Path(
        thick_end, thin_start, end, reason, shares, lambda Ff: intermediate_Q(Ff, distance), Q
    )


def two_bolt_path(tee: Tee, F_max: float = inf) -> Path:
    """[3.2], [3.11] and [3.14]: one row takes the whole flange force."""
    bolt_moment = tee.Mb

    def Q(Ff: float, a: float) -> float:
        return (Ff / 2 * tee.pf - M1(tee.tp, tee.b, tee.Fpy, Ff) - bolt_moment) / a

    return trace(tee, (0.5, 0.5, 0.5), Q, F_max)


def stations(paths: Iterable[Path], last: float) -> list[float]:
    """Flange forces from zero to `last` that draw the paths, with both sides of every jump."""
    divisions = 24
    forces = {last * i / divisions for i in range(divisions + 1)}
    for path in paths:
        for jump in (path.thick_end, path.thin_start, path.end):
            if jump < last * (1 - 1e-6):
                forces |= {jump * (1 - 1e-7), jump * (1 + 1e-7)}
    return sorted(forces)
