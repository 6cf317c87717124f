"""Drives a joint through a protocol of reversed cycles."""

import numpy as np

from fe_models.checkpoint import Checkpoint
from fe_models.monotonic import fracture_limits, most_yielded, step_sizes
from fe_models.path import Path, Stalled
from fe_models.solution import FailureMode, Floats, Progress

_STEPS = 6  # at least, from no drift to the amplitude
_BOLT_CHANGE = 0.15  # of its yield load, in one step
_NEAR = 0.005  # of the amplitude
_MOST_STEPS = 300  # in one sweep


class Cycler:
    def __init__(self, path: Path, amplitudes: Floats, yield_drift: float) -> None:
        self.path, self.amplitudes = path, amplitudes
        self.cycle: list[int] = []  # of each step
        self.completed = self.resumed = 0
        self._yield_drift = yield_drift
        jack = path.model.jack
        if jack.unmodelled * jack.stiffness > 1:
            # The jack's spring stands in for the rest of the beam, so its travel is the drift.
            jack.stiffness = 1 / jack.unmodelled

    def run(self, progress: Progress, checkpoint: Checkpoint | None) -> tuple[str, FailureMode]:
        """Each cycle starts and ends at no drift."""
        path, total = self.path, len(self.amplitudes)
        self.cycle = checkpoint.restore(path, self.amplitudes) if checkpoint else []
        if not self.cycle:
            progress("Tightening", 0.0)
            path.tighten()
            self.cycle = [0]
        self.completed = self.resumed = self.cycle[-1]
        if self.resumed:
            progress(f"Resuming after cycle {self.resumed}", self.resumed / total)
        effort = np.concatenate([[0], np.maximum(self.amplitudes / self._yield_drift, 1).cumsum()])
        for amplitude in self.amplitudes[self.completed :]:
            path.newton.forget()  # as after a checkpoint, so that a resumed run is the same
            for target, done in ((amplitude, 0.0), (-amplitude, 0.25), (0.0, 0.75)):
                share = np.interp(self.completed + done, range(total + 1), effort / effort[-1])
                progress(f"Cycle {self.completed + 1} of {total}", float(share))
                if ended := self._sweep(target, amplitude):
                    return ended
            self.completed += 1
            if checkpoint:
                checkpoint.save(path, self.cycle, self.amplitudes[: self.completed])
        return f"all {total} cycles were completed", most_yielded(path.readings[-1])

    def _sweep(self, target: float, amplitude: float) -> tuple[str, FailureMode] | None:
        path = self.path
        first, largest = step_sizes(path)
        stride = min(amplitude / _STEPS, max(self._yield_drift / 5, amplitude / 15), largest)
        share, gearing = 1.0, 1.0  # gearing: the drift for each unit of the jack's travel
        for count in range(_MOST_STEPS):
            drift = path.readings[-1].drift
            left = target - (drift - path.readings[0].drift)
            if abs(left) <= _NEAR * amplitude:
                return None
            pieces = np.ceil(abs(left) / (share * stride) - 0.1) or 1
            # The joint may soften within a step, so the last ones creep up on the target.
            travel = left / pieces / (gearing if pieces > 1 else min(1.3 * gearing, 1))
            if not path.step(
                self._stopping_at_no_load(travel) if path.travels else min(travel, first)
            ):
                if (share := share / 3) < 1e-3:
                    raise Stalled(f"no equilibrium was found in cycle {self.completed + 1}")
                continue
            self.cycle.append(self.completed + 1)
            forces = [reading.bolt_force for reading in path.readings[-2:]]
            # Steps shorten while a bolt takes up load or sheds it.
            change = np.abs(forces[1] - forces[0]).max() / path.model.outline.bolts.yield_load
            taken = abs(path.readings[-1].drift - drift) / stride
            share = min(2 * share, 1, max(0.3, taken * _BOLT_CHANGE / max(change, 1e-9)))
            gearing = np.clip((path.readings[-1].drift - drift) / path.travels[-1], 0.05, 1)
            for limit in fracture_limits(path.readings[-1]):
                if limit.used >= 1 and limit.mode:
                    return f"{limit.description}, in cycle {self.completed + 1}", limit.mode
            before = len(path.readings) - 2
            if count and before and path.travels[-1] * path.travels[-2] > 0:
                path.snapshots.pop(before, None)
        raise Stalled(f"cycle {self.completed + 1} took more than {_MOST_STEPS} steps in one sweep")

    def _stopping_at_no_load(self, travel: float) -> float:
        """The force left in the bolts at no moment is a result, so a step should end there."""
        path = self.path
        before, now = (reading.moment for reading in path.readings[-2:])
        slope = (now - before) / path.travels[-1]
        peak = max(abs(reading.moment) for reading in path.readings)
        if slope > 0 and abs(now) > 0.01 * peak and 0 < -now / slope / travel < 1:
            return -now / slope
        return travel
