from analytic.registry import TITLES, predict_all
from connection.errors import InputError
from connection.joint import TStub
from endplate.inputs import JointSource, MethodSources, read_methods, read_subject
from postprocess.results import FrozenMap, PredictResult


def predict(joint: JointSource, *, methods: MethodSources = ()) -> PredictResult:
    """Run every analytic method that applies, and any of your own in `methods`.

    `joint` is a file, a mapping with a file's keys, or a Joint. Raises InputError.
    """
    subject = read_subject(joint)
    if isinstance(subject, TStub):
        raise InputError("tstub: no method covers T-stubs")
    predictions, reasons = predict_all(subject, read_methods(methods))
    return PredictResult(
        joint=subject,
        predictions=FrozenMap(predictions),
        not_applicable=FrozenMap(reasons),
        titles=FrozenMap({name: TITLES.get(name, name) for name in (*predictions, *reasons)}),
    )
