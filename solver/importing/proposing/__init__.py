"""Propose a mapping from evidence: headers, values that match, and the kinds of values.

`propose` runs the steps in order. A `propose_…` function gives roles to columns that have none, and
asks where two readings are plausible. A `question_…` function only asks. The rules go by a column's
meaning, which `meanings` derives from the senses of its header's words.
"""
