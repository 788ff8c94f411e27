"""From the files that a user gives to what the methods work on: a study, its scores, and annotations.

``formats`` parses each file. Here they are combined, matched to the design, and checked against each other.
"""
