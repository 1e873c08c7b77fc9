"""From a rod catch, a counter or redds to spawners, by drawing: no fit is needed.

`evidence` reads the tables, `assumptions` and `catch_rate` give the rates, `fish` draws the run
and the spawners, and `females` turns spawners into eggs or kilograms.
"""
