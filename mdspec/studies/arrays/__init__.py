"""The same rules, evaluated on a batch of samples at once.

A number that depends on a varied input is an array; everything else stays what it is in a plain run. Flags, choices,
absence and faults are the same throughout a batch: where its samples would part ways, `Split` is raised and each group
is evaluated by itself. So the engine's scopes, defaults and held sizes serve unchanged, and only arithmetic is compiled
a second time. An operation with no array form is applied sample by sample.
"""
