repeat until -1 or end:
    villages: 1..20, roads: 0..villages*(villages-1)/2
    graph villages, roads, simple:
        a, b: vertex, distance: 1..2^63-1
    start, destination: 1..villages
    limit: 0..9999
