"""Salar's answers, tried on simulated rivers whose truth is known. `make trials` runs them.

`world` is the operating model, and knows nothing of Salar. `kinds` draws rivers from it, `asking`
puts their files to Salar, and `promises` scores the answers for the `scorecard`.
"""
