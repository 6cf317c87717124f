# The public names. __init__.py reads these imports, and makes each on first use.

from endplate.analytic.core.prediction import BoltCurve as BoltCurve
from endplate.analytic.core.prediction import NotApplicable as NotApplicable
from endplate.analytic.core.prediction import Pairing as Pairing
from endplate.analytic.core.prediction import Prediction as Prediction
from endplate.analytic.core.prediction import Step as Step
from endplate.analytic.design.sizing import size_joint as size_joint
from endplate.analytic.eurocode.classification import classify as classify
from endplate.analytic.eurocode.joint import predict as _predict_eurocode
from endplate.analytic.eurocode.resistance import Factors as Factors
from endplate.analytic.papers.beam_line import beam_line as beam_line
from endplate.analytic.papers.beam_line import end_moment as end_moment
from endplate.analytic.papers.beam_line import limiting_beam_line as limiting_beam_line
from endplate.analytic.papers.beam_line import type_1_limit as type_1_limit
from endplate.analytic.tstub import predict_tstub as predict_tstub
from endplate.api.design import DesignResult as DesignResult
from endplate.api.design import design as design
from endplate.api.export import ExportResult as ExportResult
from endplate.api.export import export as export
from endplate.api.mechanism import mechanism as mechanism
from endplate.api.predict import predict as predict
from endplate.api.sweep import sweep as sweep
from endplate.api.validate import ValidateResult as ValidateResult
from endplate.api.validate import validate as validate
from endplate.api.verify import verify as verify
from endplate.api.view import ViewResult as ViewResult
from endplate.api.view import view as view
from endplate.connection.decoding import read_mapping as read_mapping
from endplate.connection.errors import InputError as InputError
from endplate.connection.joint import AccessHole as AccessHole
from endplate.connection.joint import Beam as Beam
from endplate.connection.joint import Bolts as Bolts
from endplate.connection.joint import Column as Column
from endplate.connection.joint import Joint as Joint
from endplate.connection.joint import Load as Load
from endplate.connection.joint import Plate as Plate
from endplate.connection.joint import Rib as Rib
from endplate.connection.joint import Section as Section
from endplate.connection.joint import Steel as Steel
from endplate.connection.joint import Support as Support
from endplate.connection.joint import TStub as TStub
from endplate.connection.joint import WebStiffener as WebStiffener
from endplate.connection.reader import input_from_mapping as input_from_mapping
from endplate.connection.reader import joint_from_mapping as joint_from_mapping
from endplate.connection.reader import read_input as read_input
from endplate.connection.reader import read_joint as read_joint
from endplate.connection.writer import to_mapping as to_mapping
from endplate.errors import Unavailable as Unavailable
from endplate.postprocess.files.read_result import load_result as load_result
from endplate.postprocess.results.mechanism import MechanismResult as MechanismResult
from endplate.postprocess.results.results import PredictResult as PredictResult
from endplate.postprocess.results.results import VerifyResult as VerifyResult
from endplate.studies.results.results import SweepResult as SweepResult

__version__: str
predict_eurocode = _predict_eurocode  # a stub's import exports a name only if it is unchanged
