"""What goes to a meeting: a river's presentation, its report, and its tables for ICES.

Start with `topics`, which turns an answer into a section. A slide and a chapter of the report
are the same section.
"""
