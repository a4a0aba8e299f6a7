"""Locate nodes from measured ranges or signal strengths.

`read` makes a `network`, and `locatable` says which nodes it fixes. Under a `model` of the readings, `start`, `fit` and
`search` find the likeliest layout and `posterior` its uncertainty. Both heed `silence`, the missing links.
`solve` joins those, and `survey` adds the files.
"""

from wsnlab.field.locate.survey import Survey, locate

__all__ = ["Survey", "locate"]
