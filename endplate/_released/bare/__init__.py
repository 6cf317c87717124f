"""A released name of a part of `endplate`. A wheel holds this file under each of the four."""

from endplate._released import forward

forward(__name__)
