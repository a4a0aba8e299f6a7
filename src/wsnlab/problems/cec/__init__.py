"""The CEC2013, CEC2017 and CEC2022 suites, as the organisers' programs compute them.

Published results come from those programs, so they are followed wherever the technical reports differ.

`cec2013`, `cec2017` and `cec2022` are tables of recipes. Every recipe comes down to three stages: shift the point
(`mixture`), transform it (`kernel2013` or `kernel2017`), and add up base functions of the result (`terms`, `base`).
"""
