from endplate.analytic.core.prediction import Pairing, Prediction
from endplate.postprocess.quantities.comparison import BEAM_FAILED, compare
from endplate.postprocess.quantities.moments import NamedMoments


def test_a_ratio_to_a_beam_failure_is_marked_as_a_bound():
    pairings = (Pairing("rupture", 120, "ultimate"), Pairing("yield", 80, "bolt_yield"))
    arguments = {"m": Prediction(120, pairings=pairings)}, NamedMoments(90, None, 80, 100, 1)
    assert [row.note for row in compare(*arguments, beam_failed=True)] == [BEAM_FAILED, ""]
    assert [row.note for row in compare(*arguments)] == ["", ""]
