repeat until 0 0 or end:
    cities: 1..1000, roads: 0..cities*(cities-1)/2
    graph cities, roads, simple:
        a, b: vertex, height: -1 | 1..2^63-1, length: 1..1000
    start, goal: 1..cities, limit: 1..2^63-1
