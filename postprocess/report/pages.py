"""Fills an HTML template that extends page.html. Everything put into it is escaped."""

from importlib.metadata import PackageNotFoundError, version

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from endplate.postprocess.results import display


def render(template: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "ratio": display.ratio,
        "percent": display.percent,
        "significant": display.significant,
        "printable": display.printable,
        "sentence": lambda text: text[:1].upper() + text[1:].rstrip(".") + ".",
    }
    environment.tests["finite"] = lambda value: bool(np.isfinite(value).all())
    return environment.get_template(template).render(version=_version(), **values)


def _version() -> str:
    try:
        return version("endplate")
    except PackageNotFoundError:  # a checkout that was never installed
        return ""
