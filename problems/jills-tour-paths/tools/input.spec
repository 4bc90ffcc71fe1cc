# The statement allows any simple graph, but every route must be printed, so a large one must be
# sparse. The validator has the statement's own bound.
repeat until -1 or end:
    villages: 1..20, roads: 0..min(villages*(villages-1)/2, 36)
    graph villages, roads, simple:
        a, b: vertex, distance: 1..2^63-1
    start, destination: 1..villages
    limit: 0..9999
